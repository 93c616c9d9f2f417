// Shows what the server makes of a study, a moment after each change, and points to the place of a fault.

import { expectSoon, tell } from "./server.js";

const TYPING_PAUSE_MS = 250;
const LATE = "The server is still working on your last change, or does not answer. What is greyed is out of date.";

/** Marks the fields that a fault or a warning names, and opens any section that hides one. */
export function markFields(form, messages) {
  const key = messages.querySelector(".fault")?.dataset.at;
  const text = [...messages.querySelectorAll(".warnings")].map((box) => box.textContent).join();
  // Where a fault names no field, the remedy may be in any section.
  if (messages.querySelector(".fault") && !key && !text.includes("“")) {
    form.querySelectorAll("details").forEach((section) => (section.open = true));
  }
  for (const field of form.querySelectorAll(".field")) {
    const isNamed = text.includes(`“${field.dataset.label}”`);
    field.querySelector("input, select").ariaInvalid = field.dataset.key === key ? "true" : null;
    field.classList.toggle("named", isNamed);
    if (isNamed) {
      field.closest("details")?.setAttribute("open", "");
    }
  }
}

/** Calls fetchPreview(signal) after each change, and show(answer) with its answer. Returns what asks again. */
export function keepPreviewed(study, section, fetchPreview, show) {
  let pause;
  let underWay;

  async function ask(signal) {
    try {
      await study.text();
      const answer = await expectSoon(fetchPreview(signal), LATE);
      signal.throwIfAborted();
      await show(answer);
      signal.throwIfAborted();
      section.ariaBusy = "false";
    } catch (error) {
      if (error.name !== "AbortError") {
        tell(error.message);
      }
    }
  }

  function askAfter(delay) {
    underWay?.abort();
    underWay = new AbortController();
    section.ariaBusy = "true";
    clearTimeout(pause);
    pause = setTimeout(ask, delay, underWay.signal);
  }

  study.addEventListener("edit", () => askAfter(TYPING_PAUSE_MS));
  return () => askAfter(0);
}
