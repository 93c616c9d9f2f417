// Makes a part of the page like a fresh copy from the server. It changes only what differs, so that the focus,
// selections and half-made clicks survive.

/** A row or a button with a key never turns into another's. */
function keyOf(node) {
  const keyed = node.nodeName === "TR" ? node.querySelector("[id]") : node;
  return keyed?.id || (keyed?.dataset?.key ?? keyed?.dataset?.url ?? keyed?.getAttribute?.("name"));
}

/** The user opens and closes these, and the server does not know of it. */
const isUsers = (element, attribute) => element.matches("details") && attribute === "open";

function patchAttributes(shown, fresh) {
  for (const name of shown.getAttributeNames().filter((name) => !fresh.hasAttribute(name) && !isUsers(shown, name))) {
    shown.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (shown.getAttribute(name) !== value) {
      shown.setAttribute(name, value);
    }
  }
}

export function patchChildren(shown, fresh) {
  const unmatched = [...shown.childNodes];
  const wanted = [...fresh.childNodes].map((node) => {
    const key = keyOf(node);
    const index = unmatched.findIndex((old) => old.nodeName === node.nodeName && keyOf(old) === key);
    return index < 0 ? node : patch(unmatched.splice(index, 1)[0], node);
  });
  unmatched.forEach((node) => node.remove());
  wanted.forEach((node, i) => shown.childNodes[i] === node || shown.insertBefore(node, shown.childNodes[i] ?? null));
}

/** Returns the node that is now on the page. */
export function patch(shown, fresh) {
  if (shown.isEqualNode(fresh)) {
    return shown;
  }
  if (!(shown instanceof HTMLElement)) {
    shown.replaceWith(fresh);
    return fresh;
  }
  patchAttributes(shown, fresh);
  patchChildren(shown, fresh);
  return shown;
}
