// The files that the user has chosen for an analysis. The page holds them only while it is open.

/** A browser refuses to read a file that has changed since it was chosen. */
async function read(file, input) {
  try {
    return new File([await file.arrayBuffer()], file.name);
  } catch {
    // Otherwise choosing the same file again would not count as a change.
    input.value = "";
    input.dispatchEvent(new Event("change", { bubbles: true }));
    throw new Error(`${file.name} has changed on disk, or was moved, since you chose it. Choose it again.`);
  }
}

/** The study and the chosen files as a form, which keeps their content whatever then happens on disk. */
export async function trialForm(studyText, inputs) {
  const body = new FormData();
  body.append("study", new File([studyText], "study"));
  for (const input of inputs) {
    for (const file of input.files) {
      body.append(input.name, await read(file, input));
    }
  }
  return body;
}

export function copyOf(form) {
  const copy = new FormData();
  form.forEach((value, name) => copy.append(name, value));
  return copy;
}
