// The studies that this browser keeps: the latest drafts, and those that the user has saved. None holds a trial's data.

const PREFIX = "dosegrain.";
const KEPT_DRAFTS = 12;

/** A browser may be set to refuse all storage. Reading then finds nothing, and writing throws. */
function stored() {
  try {
    return Object.entries(localStorage).filter(([key]) => key.startsWith(PREFIX));
  } catch {
    return [];
  }
}

/** The studies of one kind, "draft" or "saved", the latest first. */
export function list(kind) {
  const studies = stored().map(([, json]) => JSON.parse(json));
  return studies.filter((study) => study.kind === kind).sort((a, b) => b.time - a.time);
}

export function find(kind, id) {
  return list(kind).find((study) => study.id === id);
}

export function keep(kind, study) {
  try {
    localStorage.setItem(`${PREFIX}${kind}.${study.id}`, JSON.stringify({ ...study, kind, time: Date.now() }));
  } catch {
    throw new Error("This browser cannot keep the study: its storage is full or switched off. Download the study.");
  }
  // An example that was only looked at must not push the user's own work out of the list.
  const others = list("draft").filter((draft) => draft.id !== study.id);
  const worthKeeping = others.filter((draft) => draft.isEdited).slice(0, KEPT_DRAFTS - 1);
  if (kind === "draft") {
    others.filter((draft) => !worthKeeping.includes(draft)).forEach(forget);
  }
}

export function forget({ kind, id }) {
  localStorage.removeItem(`${PREFIX}${kind}.${id}`);
}
