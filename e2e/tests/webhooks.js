// standardwebhooks is the specification's own library.
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { text } from "node:stream/consumers";
import { test } from "node:test";

import { decodeJwt } from "jose";
import { Webhook } from "standardwebhooks";

import { command, folderWith, listen, serveIn } from "../support/braid.js";
import { eventually } from "../support/programs.js";

const newSecret = () => `whsec_${randomBytes(32).toString("base64")}`;

test("a command's change reaches a webhook once serve runs, and a hook adds a claim; both are signed", async (t) => {
  const [secret, heard] = [newSecret(), []];
  const port = await listen(t, async (request, response) => {
    heard.push({ headers: request.headers, body: await text(request) });
    response.end(JSON.stringify({ claims: { plan: "gold" } }));
  });
  const keys = `{ url = "http://127.0.0.1:${port}/", secret = "${secret}" }`;
  const folder = folderWith({ "braid.toml": `server.listen = "127.0.0.1:0"\nwebhooks.crm = ${keys}\nhooks.token = ${keys}` });
  const login = { email: "ada@example.com", password: "purple heron tuesday" };
  const { id } = JSON.parse(command(folder, ["user", "add", login.email, "--claim", "city=Zürich", "--password-stdin", "--json"], login.password).stdout);
  const braid = await serveIn(t, folder);
  await eventually(() => heard.length);
  const answer = await fetch(`${braid}/api/auth/token`, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(login) });
  assert.equal(decodeJwt((await answer.json()).token).plan, "gold");

  const payloads = heard.map(({ headers, body }) => new Webhook(secret).verify(body, headers));
  assert.deepEqual(payloads.map(({ type, data }) => [type, data.userId, data.user.claims.city]), [["user.created", id, "Zürich"], ["token", id, "Zürich"]]);
  assert.throws(() => new Webhook(newSecret()).verify(heard[0].body, heard[0].headers));
});
