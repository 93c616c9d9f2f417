// The dialog that downloads a randomisation list. Neither the browser nor the server keeps the list or its seed.

import { act, download, send } from "./server.js";

/** makeBody() gives the study, and for an interim the data, as a form. */
export function startListDialog(route, makeBody) {
  const form = document.querySelector("#list form");
  const fault = form.querySelector("[role=alert]");
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    act(event.submitter, async () => {
      fault.textContent = "";
      try {
        const body = await makeBody();
        for (const [name, text] of new FormData(form)) {
          text.split("\n").filter((line) => line.trim()).forEach((line) => body.append(name, line));
        }
        download("randomisation-list.zip", await (await send(route, { method: "POST", body })).blob());
        form.elements.seed.value = "";
        form.closest("[popover]").hidePopover();
      } catch (error) {
        fault.textContent = error.message;
      }
    });
  });
}
