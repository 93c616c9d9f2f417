// The campaigns that are ticked for comparing. They stay ticked across searches and pages of the list.

import { tell } from "./server.js";

const KEY = "dosegrain.ticked";
const BOXES = "#campaigns [type=checkbox]";

const ticked = () => sessionStorage.getItem(KEY)?.split(" ").filter(Boolean) ?? [];

export function showTicks() {
  document.querySelectorAll(BOXES).forEach((box) => (box.checked = ticked().includes(box.value)));
}

// A third tick takes the place of the first.
document.addEventListener("change", ({ target }) => {
  if (target.matches(BOXES)) {
    const others = ticked().filter((campaign) => campaign !== target.value);
    sessionStorage.setItem(KEY, (target.checked ? [...others, target.value] : others).slice(-2).join(" "));
    showTicks();
  }
});
document.addEventListener("submit", (event) => {
  if (event.target.id === "compare") {
    event.preventDefault();
    if (ticked().length === 2) {
      location.assign(`/compare?${new URLSearchParams(ticked().map((campaign) => ["campaign", campaign]))}`);
    } else {
      tell("Tick two campaigns, and then compare them.");
    }
  }
});
addEventListener("pageshow", showTicks);
