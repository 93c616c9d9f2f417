// Finds places in the text area of a study file.

/** Scrolls a place into view. Lines wrap, so its height is measured with the text cut off there. */
function scrollTo(area, index) {
  const { value, scrollTop } = area;
  area.value = value.slice(0, index);
  const height = area.scrollHeight > area.clientHeight ? area.scrollHeight : 0;
  area.value = value;
  const isInView = height > scrollTop && height < scrollTop + area.clientHeight;
  area.scrollTop = isInView ? scrollTop : height - area.clientHeight / 2;
}

/** Replaces the text, and shows where it first differs. */
export function replaceText(area, text) {
  const { value: before, scrollTop } = area;
  const changed = text.split("").findIndex((character, i) => character !== before[i]);
  Object.assign(area, { value: text, scrollTop });
  scrollTo(area, changed < 0 ? text.length : changed);
}

export function selectLine(area, line) {
  const lines = area.value.split("\n");
  const start = lines.slice(0, line - 1).reduce((length, text) => length + text.length + 1, 0);
  scrollTo(area, start);
  area.setSelectionRange(start, start + (lines[line - 1] ?? "").length);
  area.focus();
}
