// The page that plans a trial.

import { keepDraft } from "./draft.js";
import { startListDialog } from "./list.js";
import { patchChildren } from "./patch.js";
import { keepPreviewed, markFields } from "./preview.js";
import { act, download, fetchHtml, retract, send, tell } from "./server.js";
import { Study } from "./study.js";
import { handOver, startStudyPane } from "./study-pane.js";
import { submit } from "./submit.js";

const DRAFTING = "Keep this page open. The protocol downloads when its simulation and its stress test have ended.";

const study = new Study();
const preview = document.querySelector("#preview");

const showPreview = keepPreviewed(
  study,
  preview,
  (signal) => fetchHtml("/new/preview", { method: "POST", body: study.file.value, signal }),
  (answer) => {
    patchChildren(preview, answer);
    markFields(study.form, preview);
  },
);

/** Later runs of a draft count as copies of its first. */
async function run(route) {
  const campaign = await submit(route, await study.text(), study.draft.original);
  keepDraft(Object.assign(study.draft, { original: study.draft.original ?? campaign, isEdited: true }));
  location.assign(`/campaigns/${campaign}`);
}

async function downloadProtocol() {
  tell(DRAFTING);
  const response = await send("/api/protocol", { method: "POST", body: await study.text() });
  download("protocol.zip", await response.blob());
  retract(DRAFTING);
}

document.querySelector("#protocol").addEventListener("click", ({ target }) => act(target, downloadProtocol));
document.addEventListener("click", ({ target }) => {
  if (target.dataset.submit) {
    act(target, () => run(target.dataset.submit));
  }
});
study.addEventListener("drawn", () => markFields(study.form, preview));
startStudyPane(study);
handOver(study, document.querySelector("#analyse"), "/analyse");
startListDialog("/new/list", async () => {
  const body = new FormData();
  body.append("study", await study.text());
  return body;
});
study.refresh();
showPreview();
