// Starts a campaign.

import { send, sendJson } from "./server.js";

/** Returns the campaign's ID. A new campaign is marked as a copy of the original, if there is one. */
export async function submit(route, study, original) {
  const { campaign, existed } = await (await send(route, { method: "POST", body: study })).json();
  if (original && !existed) {
    await sendJson(`/campaigns/${campaign}/label`, { original });
  }
  return campaign;
}
