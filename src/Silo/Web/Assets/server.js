// Requests to the server, and the notice that says what went wrong.

const PATIENCE_MS = 5000;
const UNREACHABLE = "The server does not answer. Campaigns keep what they have done.";

const notice = document.querySelector("#notice");
const busyButtons = new WeakSet();

export function tell(message) {
  notice.textContent = message ?? "";
  notice.hidden = !message;
}

/** Takes a message back, unless another has replaced it. */
export function retract(message) {
  if (notice.textContent === message) {
    tell(null);
  }
}

/** Fetches, and throws an error whose message is fit to show. */
export async function send(url, options = {}) {
  // The header asks for messages that speak of the page, and not of commands.
  const headers = { ...options.headers, "DoseGrain-Page": "1" };
  // A page opened with a password in its address may not fetch relative addresses.
  const response = await fetch(new URL(url, location.origin), { ...options, headers }).catch((error) => {
    throw error.name === "AbortError" ? error : new Error(UNREACHABLE);
  });
  retract(UNREACHABLE);
  if (!response.ok) {
    const problem = await response.json().catch(() => ({}));
    throw new Error(problem.detail ?? `The server answered with status ${response.status}.`);
  }
  return response;
}

export function sendJson(url, value) {
  return send(url, { method: "POST", body: JSON.stringify(value), headers: { "Content-Type": "application/json" } });
}

export function parse(html) {
  return new DOMParser().parseFromString(html, "text/html").body;
}

export async function fetchHtml(url, options) {
  return parse(await (await send(url, options)).text());
}

/** Waits for work that should be quick, and shows a message for as long as the work is late. */
export async function expectSoon(work, messageWhenLate) {
  const timer = setTimeout(() => tell(messageWhenLate), PATIENCE_MS);
  try {
    return await work;
  } finally {
    clearTimeout(timer);
    retract(messageWhenLate);
  }
}

/** Runs a button's action once, however often it is pressed meanwhile. The button keeps the keyboard's focus. */
export async function act(button, action) {
  if (busyButtons.has(button)) {
    return;
  }
  busyButtons.add(button);
  button.ariaDisabled = "true";
  tell(null);
  try {
    await action();
  } catch (error) {
    tell(error.name === "AbortError" ? null : error.message);
  } finally {
    busyButtons.delete(button);
    button.ariaDisabled = null;
  }
}

export function download(name, blob) {
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name }).click();
}
