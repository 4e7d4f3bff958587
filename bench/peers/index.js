// Each installs a peer, and gives those of Braid's operations (support/braid.js) that it has.
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";

import { asClient, follow, getJson } from "../support/http.js";
import { freePort, newFolder, runToEnd, startServer } from "../support/processes.js";

async function place(provider) {
  const own = { base: `http://127.0.0.1:${await freePort()}`, issuer: provider.issuer, secret: randomBytes(16).toString("hex"), resource: "https://api.example.test" };
  return { ...own, cwd: newFolder(), env: { NODE_ENV: "production", PEER: JSON.stringify(own) } };
}

const node = (script, ...args) => [process.execPath, join(import.meta.dirname, script), ...args];

async function clientToken(url, secret, resource) {
  return (await getJson(url, { headers: asClient("app", secret), form: { grant_type: "client_credentials", scope: "api", resource } })).access_token;
}

export async function betterAuth(provider) {
  const { base, cwd, env, resource } = await place(provider);
  await runToEnd(node("better-auth.js", "install"), { cwd, env });
  const [api, secret] = [`${base}/api/auth`, readFileSync(join(cwd, "client.secret"), "utf8")];
  return {
    keysUrl: `${api}/jwks`,
    start: () => startServer(node("better-auth.js"), { cwd, env }, `${api}/jwks`),
    async signIn(user) {
      const jar = new Map();
      const { url } = await getJson(`${api}/sign-in/social`, { jar, headers: { origin: base }, json: { provider: "up", callbackURL: "/done" } });
      assert.equal(await follow(provider.approve(url, user), { jar }), `${base}/done`);
      assert.ok(jar.has("better-auth.session_token"));
      return jar;
    },
    sessionToken: async (jar) => (await getJson(`${api}/token`, { jar })).token,
    clientToken: () => clientToken(`${api}/oauth2/token`, secret, resource),
  };
}

export async function oidcProvider(provider) {
  const { base, cwd, env, secret, resource } = await place(provider);
  return {
    keysUrl: `${base}/jwks`,
    start: () => startServer(node("oidc-provider.js"), { cwd, env }, `${base}/jwks`),
    clientToken: () => clientToken(`${base}/token`, secret, resource),
  };
}

export async function oauth2Proxy(provider) {
  const { base, cwd, issuer, secret } = await place(provider);
  const flags = {
    "http-address": new URL(base).host,
    "redirect-url": `${base}/oauth2/callback`,
    upstream: "static://200",
    provider: "oidc",
    "oidc-issuer-url": issuer,
    "client-id": "broker",
    "client-secret": secret,
    "code-challenge-method": "S256",
    "insecure-oidc-skip-nonce": false,
    "email-domain": "*",
    "cookie-secret": secret,
    "cookie-secure": false,
    "auth-logging": false,
    "request-logging": false,
  };
  return {
    start: () => startServer(["oauth2-proxy", ...Object.entries(flags).map(([name, value]) => `--${name}=${value}`)], { cwd }, `${base}/ping`),
    async signIn(user) {
      const jar = new Map();
      const callback = provider.approve(await follow(`${base}/oauth2/start?rd=/done`, { jar }), user);
      assert.equal(await follow(callback, { jar }), `${base}/done`);
      assert.ok(jar.has("_oauth2_proxy"));
      return jar;
    },
  };
}
