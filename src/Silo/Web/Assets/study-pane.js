// What surrounds a study file on a page: opening, saving and downloading it, going to a line, and the fields' help.

import { addressOf, newDraft } from "./draft.js";
import * as library from "./library.js";
import { act, download, send } from "./server.js";
import { selectLine } from "./text-area.js";
import { startUndo } from "./undo.js";

const status = document.querySelector("#kept");

function listKept(kind, openDraft) {
  const studies = library.list(kind).filter((study) => study.id !== openDraft.id);
  const section = document.querySelector(`#${kind}-studies`);
  section.hidden = studies.length === 0;
  section.querySelector("ul").replaceChildren(...studies.map((study) => {
    const item = document.querySelector("#kept-study").content.cloneNode(true);
    const name = study.name || "A study without a name";
    Object.assign(item.querySelector("a"), { href: addressOf(study), textContent: name });
    item.querySelector("small").textContent = new Date(study.time).toLocaleString();
    Object.assign(item.querySelector("button"), { ariaLabel: `Delete ${name}` }).addEventListener("click", () => {
      if (confirm(`Delete “${name}” from this browser?`)) {
        library.forget(study);
        listKept(kind, openDraft);
      }
    });
    return item;
  }));
}

/** The server decodes the file, as the command would: Notepad and PowerShell do not always write UTF-8. */
async function openFile(input) {
  const [file] = input.files;
  input.value = "";
  const text = await (await send("/new/text", { method: "POST", body: file })).text();
  const draft = newDraft({ text, fileName: file.name, isEdited: true });
  library.keep("draft", draft);
  location.assign(addressOf(draft));
}

async function save(study) {
  const text = await study.text();
  const name = study.draft.name || "A study without a name";
  const earlier = library.find("saved", name);
  if (!earlier || earlier.text === text || confirm(`Replace the saved study “${name}”?`)) {
    library.keep("saved", { id: name, name, text, original: study.draft.original });
    status.textContent = `Saved in this browser as “${name}”.`;
  }
}

async function downloadStudy(study) {
  const text = await study.text();
  const extension = text.trimStart().startsWith("{") ? "json" : "yaml";
  download(study.draft.fileName ?? `${study.draft.name || "study"}.${extension}`, new Blob([text]));
}

export function startStudyPane(study) {
  const on = (id, event, action) =>
    document.getElementById(id).addEventListener(event, ({ target }) => act(target, () => action(target)));
  on("open", "click", () => ["saved", "draft"].forEach((kind) => listKept(kind, study.draft)));
  on("study-file", "change", (input) => input.files.length > 0 && openFile(input));
  on("save", "click", () => save(study));
  on("download", "click", () => downloadStudy(study));
  startUndo(study);

  const usualStatus = status.textContent;
  study.addEventListener("edit", () => (status.textContent = usualStatus));
  document.addEventListener("click", ({ target }) => {
    const line = target.closest("[data-line]")?.dataset.line;
    if (line) {
      selectLine(study.file, Number(line));
    }
  });
  document.querySelector(".controls").addEventListener("focusin", ({ target }) => {
    document.querySelector("#help").textContent = target.closest("[title]")?.title ?? "";
  });
}

/** Makes a button take the study to another page. */
export function handOver(study, button, page) {
  button.addEventListener("click", () => act(button, async () => {
    await study.text();
    library.keep("draft", study.draft);
    location.assign(addressOf(study.draft, page));
  }));
}
