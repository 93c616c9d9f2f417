// The page that analyses a trial's data.

import { copyOf, trialForm } from "./data-file.js";
import { startListDialog } from "./list.js";
import { patchChildren } from "./patch.js";
import { keepPreviewed, markFields } from "./preview.js";
import { act, download, fetchHtml, parse, send, tell } from "./server.js";
import { Study } from "./study.js";
import { handOver, startStudyPane } from "./study-pane.js";

const study = new Study();
const files = document.querySelectorAll(".controls [type=file]");
const settings = document.querySelectorAll("#interim input");
const preview = document.querySelector("#preview");
const result = document.querySelector("#result");
const hasData = () => files[0].files.length > 0;
let shown;

/** A result must not stay beside inputs that it did not come from. */
function clearResult() {
  shown?.underWay.abort();
  result.replaceChildren();
}

async function fetchReading(signal) {
  if (!hasData()) {
    return { html: document.querySelector("#no-data").innerHTML, table: null };
  }
  const body = await trialForm(study.file.value, files);
  return (await send("/analyse/reading", { method: "POST", body, signal })).json();
}

const showReading = keepPreviewed(study, preview, fetchReading, async ({ html, table }) => {
  patchChildren(preview, parse(html));
  study.context = { table };
  await study.refresh();
});

async function analyse(command) {
  clearResult();
  if (!hasData()) {
    files[0].focus();
    throw new Error("Choose a data file first.");
  }
  const underWay = new AbortController();
  shown = { command, underWay };
  const body = (shown.body = await trialForm(await study.text(), files));
  for (const input of [...settings].filter((input) => command === "interim" && input.value.trim())) {
    body.append(input.name, input.value);
  }
  result.textContent = "Working…";
  const began = performance.now();
  const ticker = setInterval(() => {
    result.textContent = `Working, for ${Math.round((performance.now() - began) / 1000)} s so far…`;
  }, 1000);
  underWay.signal.addEventListener("abort", () => clearInterval(ticker));
  try {
    const report = await fetchHtml(`/analyse/${command}`, { method: "POST", body, signal: underWay.signal });
    result.replaceChildren(...report.childNodes);
    markFields(study.form, result);
    result.focus();
  } catch (error) {
    if (!underWay.signal.aborted) {
      result.replaceChildren();
    }
    throw error;
  } finally {
    clearInterval(ticker);
  }
}

// Each analysis has a form of its own, so Enter in a field of the interim runs the interim.
for (const command of ["fit", "interim"]) {
  document.getElementById(command).addEventListener("submit", (event) => {
    event.preventDefault();
    act(event.submitter, () => analyse(command));
  });
}
for (const input of settings) {
  input.value = history.state[input.name] ?? "";
  input.addEventListener("input", () => {
    history.replaceState({ ...history.state, [input.name]: input.value }, "");
    clearResult();
  });
}
files.forEach((input) => input.addEventListener("change", () => {
  tell(null);
  clearResult();
  showReading();
}));
result.addEventListener("click", ({ target }) => target.dataset.part && act(target, async () => {
  const response = await send(`/analyse/${shown.command}/${target.dataset.part}`, { method: "POST", body: shown.body });
  download(target.dataset.file, await response.blob());
}));
study.addEventListener("edit", clearResult);
study.addEventListener("drawn", () => markFields(study.form, result.hasChildNodes() ? result : preview));
// After Back, a browser puts the chosen file in its place later than this script runs, and with no event.
addEventListener("pageshow", showReading);

// Without a draft, and without a study in its address, the page has only the usual trial to offer.
document.querySelector("#invented").hidden = location.search !== "" || study.file.value !== study.file.defaultValue;
startStudyPane(study);
handOver(study, document.querySelector("#plan"), "/new");
startListDialog("/analyse/interim/list", () => copyOf(shown.body));
study.refresh();
