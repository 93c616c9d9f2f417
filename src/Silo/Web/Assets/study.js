// Keeps a study file and its form in step. The text is the one source of truth: the server applies the form's edits
// to it, and draws the form from it.

import { keepDraft, openDraft } from "./draft.js";
import * as library from "./library.js";
import { patchChildren } from "./patch.js";
import { expectSoon, parse, sendJson, tell } from "./server.js";
import { replaceText } from "./text-area.js";

const LATE = "The server has not answered for some seconds. The form and the study file may be out of step.";

/** Raises "edit" as soon as the user changes anything, "change" once the form has changed the text, and "drawn". */
export class Study extends EventTarget {
  file = document.querySelector("#study");
  form = document.querySelector("#form");
  draft = openDraft(this.file.defaultValue);
  /** What the server needs to draw the form, beside the study. */
  context = {};
  #edits = [];
  #isOutOfStep = false;
  #exchange;

  constructor() {
    super();
    this.file.value = this.draft.text;
    this.file.addEventListener("input", () => this.#takeText(this.file.value));
    this.form.addEventListener("input", ({ target }) => {
      if (target.name) {
        this.#edit(target.name, target.type === "checkbox" ? String(target.checked) : target.value);
      }
    });
    this.form.addEventListener("click", (event) => this.#press(event));
    // A covariate or a filter that stands chosen in its list must not be left out for want of pressing Add.
    this.form.addEventListener("focusout", ({ target }) => document.hasFocus() && this.#pick(target));
    this.form.addEventListener("keydown", ({ target, key }) => key === "Enter" && this.#pick(target));
    // Another tab may have changed the draft, also while this page lay in the browser's history.
    addEventListener("storage", () => this.#takeStored());
    addEventListener("pageshow", () => this.#takeStored());
  }

  /** Draws the form again. */
  refresh() {
    this.#isOutOfStep = true;
    this.#exchange ??= this.#exchangeAll().finally(() => (this.#exchange = null));
    return this.#exchange.catch((error) => tell(error.message));
  }

  /** The study's text, once it holds every edit of the form. */
  async text() {
    if (this.#edits.length > 0) {
      this.refresh();
    }
    await this.#exchange;
    return this.file.value;
  }

  replace(text) {
    replaceText(this.file, text);
    this.#takeText(text);
  }

  #takeStored() {
    const text = library.find("draft", this.draft.id)?.text ?? this.file.value;
    if (text !== this.file.value) {
      this.replace(text);
    }
  }

  #takeText(text) {
    this.#keep({ text, isEdited: true });
    this.dispatchEvent(new Event("edit"));
    this.refresh();
  }

  #keep(fields) {
    if (Object.entries(fields).some(([field, value]) => this.draft[field] !== value)) {
      keepDraft(Object.assign(this.draft, fields));
    }
  }

  #edit(name, value) {
    this.#edits.push({ name, value });
    this.dispatchEvent(new Event("edit"));
    this.refresh();
  }

  /** The second click of a double click would remove the row that has moved under the pointer. */
  #press({ target, detail }) {
    if (target.closest(".picker button")) {
      this.#pick(target);
    } else if (target.matches("button[name]") && detail < 2) {
      this.#edit(target.name, "");
    }
  }

  #pick(control) {
    const picker = control.closest(".picker");
    const source = picker?.querySelector("select, input");
    if (source?.value) {
      this.#edit(picker.dataset.key, source.value);
      source.value = "";
    }
  }

  async #exchangeAll() {
    this.form.ariaBusy = "true";
    let answer;
    while (this.#isOutOfStep) {
      this.#isOutOfStep = false;
      const [study, edits] = [this.file.value, [...this.#edits]];
      const request = sendJson(this.form.dataset.route, { study, edits, ...this.context });
      answer = await (await expectSoon(request, LATE)).json();
      if (study === this.file.value) {
        this.#edits.splice(0, edits.length);
        this.#accept(answer, study, edits.at(-1));
      }
    }
    this.#draw(answer);
    this.form.ariaBusy = "false";
    this.dispatchEvent(new Event("drawn"));
  }

  #accept({ study, name, refusal }, before, control) {
    if (control && study !== before) {
      replaceText(this.file, study);
      this.#keep({ text: study, isEdited: true });
      this.dispatchEvent(new CustomEvent("change", { detail: { before, after: study, control } }));
    }
    this.#keep({ name });
    if (refusal) {
      tell(refusal);
    }
  }

  /** Text that is no YAML has no form. The last one stays in sight, but cannot be used. */
  #draw({ form, refusal }) {
    this.form.inert = form === null;
    if (form === null) {
      return;
    }
    patchChildren(this.form, parse(form));
    for (const control of this.form.querySelectorAll("input[name], input[disabled], select[name]")) {
      if (control.type === "checkbox") {
        control.checked = control.defaultChecked;
      } else if (control.options) {
        control.value = control.querySelector("[selected]")?.value;
      } else if (control !== document.activeElement || refusal || !document.hasFocus()) {
        control.value = control.defaultValue;
      }
    }
  }
}
