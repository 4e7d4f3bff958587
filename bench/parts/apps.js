// Many stored apps: what one more app, and a token for one of them, then cost.
import assert from "node:assert/strict";

import { install } from "../support/braid.js";
import { asClient, getJson } from "../support/http.js";
import { drive, median, printTable } from "../support/measure.js";
import { stop } from "../support/processes.js";

const SIZES = (process.env.APPS ?? "50,5000,50000").split(",").map(Number);
const TIMED_APPS = 25;
const TIMED_TOKENS = 1000;

export default async function (provider) {
  const braid = await install(provider);
  const server = await braid.start();
  const jar = await braid.signIn(0);
  const { id } = await getJson(`${braid.base}/api/auth/me`, { jar });
  await braid.command("user", "set", id, "--role", "braid:admin");

  const apps = [];
  let begun = 0;
  const addApp = async () => {
    const name = `stored-${begun++}`;
    const json = { id: name, hasSecret: true, grants: ["client_credentials", "authorization_code"], scopes: ["api"], redirectUris: [`https://${name}.example/callback`] };
    apps.push(await getJson(`${braid.base}/api/admin/apps`, { jar, json, statuses: [201] }));
  };
  // A prime stride reaches every part of the table, and so mostly misses the cache of a large installation.
  const getToken = async (n) => {
    const app = apps[(n * 7919) % apps.length];
    const response = await getJson(`${braid.base}/connect/token`, { form: { grant_type: "client_credentials" }, headers: asClient(app.id, app.secret) });
    assert.ok(response.access_token);
  };

  const rows = [];
  for (const size of SIZES) {
    await drive(addApp, 16, () => begun < size - TIMED_APPS);
    const adding = await drive(addApp, 1, () => begun < size);
    const tokens = await drive(getToken, 1, (done) => done < TIMED_TOKENS);
    rows.push([size, median(adding), median(tokens)]);
  }
  await stop(server);
  printTable(["stored apps", "making one, median ms", "`client_credentials`, median ms"], rows);
}
