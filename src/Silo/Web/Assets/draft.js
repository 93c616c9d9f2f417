// The study that a page works on. Each entry of the browser's history remembers its draft, so that the draft survives
// a reload and Back. A page that is opened without naming a study goes on with the latest draft.

import * as library from "./library.js";
import { tell } from "./server.js";

export function newDraft(fields) {
  return { ...fields, id: crypto.getRandomValues(new Uint32Array(2)).join("-") };
}

export function addressOf(draft, page = location.pathname) {
  return `${page}?${new URLSearchParams({ [draft.kind ?? "draft"]: draft.id })}`;
}

/** The page's draft. The study that the server has put in the page is the last resort. */
export function openDraft(servedText) {
  const asked = new URLSearchParams(location.search);
  const saved = library.find("saved", asked.get("saved"));
  const draft = library.find("draft", history.state?.draft)
    ?? library.find("draft", asked.get("draft"))
    ?? (asked.size === 0 && !history.state?.draft ? library.list("draft")[0] : undefined)
    ?? newDraft({ text: saved?.text ?? servedText, original: saved?.original ?? asked.get("campaign") });
  if ((asked.has("draft") && asked.get("draft") !== draft.id) || (asked.has("saved") && !saved)) {
    tell("This browser does not have the study that the address names. This is another one.");
  }
  history.replaceState({ ...history.state, draft: draft.id }, "");
  keepDraft(draft);
  return draft;
}

export function keepDraft(draft) {
  try {
    library.keep("draft", draft);
  } catch (error) {
    tell(error.message);
  }
}
