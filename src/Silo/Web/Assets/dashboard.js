// The server draws every page. This keeps live pages fresh, and sends what the buttons and the editor ask for.

const REFRESH_MS = 1000;
const TYPING_PAUSE_MS = 400;
const UNREACHABLE = "The server does not answer. Campaigns keep what they have done.";

const main = document.querySelector("main");
const notice = document.querySelector("#notice");

function tell(message) {
  notice.textContent = message ?? "";
  notice.hidden = !message;
}

/** Fetches, and throws an error whose message is fit to show. */
async function send(url, options = {}) {
  // A page opened with a password in its address may not fetch relative addresses.
  const response = await fetch(new URL(url, location.origin), options).catch((error) => {
    throw error.name === "AbortError" ? error : new Error(UNREACHABLE);
  });
  if (!response.ok) {
    const problem = await response.json().catch(() => ({}));
    throw new Error(problem.detail ?? `The server answered with status ${response.status}.`);
  }
  return response;
}

async function fetchPage(url, options) {
  const response = await send(url, options);
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

/** Changes only what differs, so that focus, selections and half-made clicks survive. */
function patch(shown, fresh) {
  if (shown.isEqualNode(fresh)) {
    return;
  }
  // A button must not turn into another campaign's under the pointer.
  if (shown.nodeName !== fresh.nodeName || !(shown instanceof Element) || shown.matches("svg, button")) {
    shown.replaceWith(fresh);
    return;
  }
  for (const name of shown.getAttributeNames().filter((name) => !fresh.hasAttribute(name))) {
    shown.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    shown.setAttribute(name, value);
  }
  const [before, after] = [[...shown.childNodes], [...fresh.childNodes]];
  after.forEach((node, i) => (i < before.length ? patch(before[i], node) : shown.append(node)));
  before.slice(after.length).forEach((node) => node.remove());
}

let latestRefresh = 0;

async function refresh() {
  const mine = ++latestRefresh;
  const page = await fetchPage(location.pathname + location.search);
  if (mine === latestRefresh) {
    patch(main, page.querySelector("main"));
  }
}

async function keepFresh() {
  let failed = false;
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, REFRESH_MS));
    if (main.hasAttribute("data-live") && !document.hidden) {
      try {
        await refresh();
        if (failed) {
          tell(null);
        }
        failed = false;
      } catch (error) {
        tell(error.message);
        failed = true;
      }
    }
  }
}

/** Runs a button's action once, however often it is clicked meanwhile. */
async function act(button, action) {
  button.disabled = true;
  tell(null);
  try {
    await action();
  } catch (error) {
    tell(error.message);
  } finally {
    button.disabled = false;
  }
}

async function callApi({ method, url, body, then, confirm: question }) {
  if (question && !confirm(question)) {
    return;
  }
  await send(url, { method, body: body && (await (await send(body)).text()) });
  if (then) {
    location.assign(then);
  } else {
    await refresh();
  }
}

function selectLine(editor, line) {
  const lines = editor.value.split("\n");
  const start = lines.slice(0, line - 1).reduce((length, text) => length + text.length + 1, 0);
  editor.focus();
  editor.setSelectionRange(start, start + (lines[line - 1] ?? "").length);
  editor.scrollTop = (editor.scrollHeight * line) / lines.length - editor.clientHeight / 2;
}

function startEditor(editor) {
  const preview = document.querySelector("#preview");
  const submit = document.querySelector("#submit");
  const example = document.querySelector("#example");
  let pause;
  let underWay;

  async function check() {
    underWay = new AbortController();
    try {
      const page = await fetchPage("/new/preview", { method: "POST", body: editor.value, signal: underWay.signal });
      preview.replaceChildren(...page.body.childNodes);
      preview.ariaBusy = "false";
      tell(null);
    } catch (error) {
      if (error.name !== "AbortError") {
        tell(error.message);
      }
    }
  }

  editor.addEventListener("input", () => {
    underWay.abort();
    preview.ariaBusy = "true";
    clearTimeout(pause);
    pause = setTimeout(check, TYPING_PAUSE_MS);
  });
  preview.addEventListener("click", ({ target }) => {
    if (target.dataset.line) {
      selectLine(editor, Number(target.dataset.line));
    }
  });
  example.addEventListener("change", () => {
    if (editor.value === editor.defaultValue || confirm("Replace your study with the example?")) {
      location.search = new URLSearchParams({ example: example.value });
    }
  });
  submit.addEventListener("click", () => act(submit, async () => {
    const response = await send("/api/campaigns", { method: "POST", body: editor.value });
    location.assign(`/campaigns/${(await response.json()).campaign}`);
  }));
  check();
}

main.addEventListener("click", ({ target }) => {
  if (target.matches("button[data-url]")) {
    act(target, () => callApi(target.dataset));
  }
});

const editor = document.querySelector("#study");
if (editor) {
  startEditor(editor);
} else {
  keepFresh();
}
