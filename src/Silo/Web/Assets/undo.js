// Takes back the form's edits. A browser's own undo knows nothing of text that a script has put in the study file.

export function startUndo(study) {
  const button = document.querySelector("#undo");
  let steps = [];

  function remember(newSteps) {
    steps = newSteps;
    button.hidden = steps.length === 0;
  }

  // The keystrokes in one field are one step, but each press of a button is a step of its own.
  study.addEventListener("change", ({ detail: { before, after, control } }) => {
    const last = steps.at(-1);
    const earlier = last?.after === before ? steps : [];
    const goesOn = earlier.length > 0 && control.value !== "" && last.name === control.name;
    const step = { before: goesOn ? last.before : before, after, name: control.name };
    remember([...(goesOn ? earlier.slice(0, -1) : earlier), step]);
  });
  study.file.addEventListener("input", () => remember([]));
  button.addEventListener("click", async () => {
    const last = (await study.text()) === steps.at(-1)?.after ? steps.at(-1) : null;
    remember(last ? steps.slice(0, -1) : []);
    if (last) {
      study.replace(last.before);
    }
  });
}
