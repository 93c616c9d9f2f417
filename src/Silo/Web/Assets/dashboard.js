// The pages of campaigns. The server draws them; this keeps them fresh, and sends what their buttons ask for.

import { patch } from "./patch.js";
import { act, expectSoon, fetchHtml, retract, send, sendJson, tell } from "./server.js";
import { submit } from "./submit.js";
import { showTicks } from "./ticks.js";

const LIVE_MS = 1000;
const ENDED_MS = 3000;
const LATE = "The server has not answered yet. It is frozen, or very busy.";

const main = document.querySelector("main");
let freshAt = new Date();
let latestRefresh = 0;

async function refresh() {
  const mine = ++latestRefresh;
  const page = await fetchHtml(location.pathname + location.search);
  if (mine === latestRefresh) {
    patch(main, page.querySelector("main"));
    showTicks();
  }
}

/** The page of a campaign that has ended is drawn again only if someone has resumed or deleted the campaign. */
async function check() {
  const state = "live" in main.dataset ? null : await (await send(main.dataset.watch)).text();
  if (state === "deleted") {
    throw new Error("The campaign has been deleted.");
  }
  if (state !== main.dataset.state) {
    await refresh();
  }
}

async function keepFresh() {
  let complaint;
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, "live" in main.dataset ? LIVE_MS : ENDED_MS));
    if (!document.hidden && ("live" in main.dataset || main.dataset.watch)) {
      const stale = `This page is stale: it shows how things stood at ${freshAt.toLocaleTimeString()}.`;
      try {
        await expectSoon(check(), `${stale} The server is frozen, or very busy.`);
        freshAt = new Date();
        retract(complaint);
      } catch (error) {
        tell((complaint = `${stale} ${error.message}`));
      }
    }
  }
}

async function callApi({ method, url, body, then, original, confirm: question }) {
  if (question && !confirm(question)) {
    return;
  }
  const study = body && (await (await send(body)).text());
  if (original) {
    location.assign(`/campaigns/${await submit(url, study, original)}`);
  } else {
    await expectSoon(send(url, { method, body: study }), LATE);
    await (then ? location.assign(then) : refresh());
  }
}

async function rename({ rename: campaign, name: oldName }) {
  const name = prompt("The campaign's name. Leave it empty for the study's own.", oldName);
  if (name !== null) {
    await sendJson(`/campaigns/${campaign}/label`, { name });
    await refresh();
  }
}

// The second click of a double click would hit whatever the first has brought under the pointer.
main.addEventListener("click", ({ target, detail }) => {
  if (detail < 2 && target.matches("button[data-url], button[data-rename]")) {
    act(target, () => (target.dataset.rename ? rename(target.dataset) : callApi(target.dataset)));
  }
});
keepFresh();
