// openid-client and oauth2-proxy are relying parties that we did not write.
import assert from "node:assert/strict";
import { text } from "node:stream/consumers";
import { test } from "node:test";

import { createRemoteJWKSet, decodeProtectedHeader, jwtVerify } from "jose";
import * as client from "openid-client";

import { command, folderWith, listen, sandbox, serve, serveIn, site } from "../support/braid.js";
import { inspect, openTab, press, submit } from "../support/browser.js";
import { eventually, freePort, start } from "../support/programs.js";

const secret = "a secret with : + % & in it";
const scope = "openid profile email offline_access orders:read";

/** Braid, with an app on another site whose every request is noted in `heard`. */
async function scene(t, more = "", authentication = client.ClientSecretBasic(secret)) {
  const heard = [];
  const port = await listen(t, async (request, response) => {
    heard.push({ url: request.url, body: await text(request) });
    response.writeHead(200, { "content-type": "text/html" }).end("<title>App</title>");
  });
  const app = `http://127.0.0.1:${port}`;
  const folder = folderWith({
    "providers.toml": await sandbox(t),
    "braid.toml": `
      server.listen = "127.0.0.1:${await freePort()}"
      apis.orders = { name = "Orders", audience = "https://orders.example", scopes = ["orders:read"] }
      [apps.shop]
      name = "Acme Shop"
      secret = "${secret}"
      redirect_uris = ["${app}/callback"]
      post_logout_redirect_uris = ["${app}/bye"]
      backchannel_logout_uri = "${app}/backchannel"
      grants = ["authorization_code", "refresh_token", "client_credentials", "device_code"]
      scopes = "${scope.replaceAll(" ", ",")}"
      ${more}`,
  });
  const braid = await serveIn(t, folder);
  const execute = [client.allowInsecureRequests, client.enableNonRepudiationChecks];
  const config = await client.discovery(new URL(braid), "shop", undefined, authentication, { execute });
  const keys = createRemoteJWKSet(new URL(config.serverMetadata().jwks_uri));
  return { app, braid, config, folder, heard, keys };
}

async function request({ app, config }, more = {}) {
  const checks = { pkceCodeVerifier: client.randomPKCECodeVerifier(), expectedNonce: client.randomNonce(), expectedState: client.randomState() };
  const url = client.buildAuthorizationUrl(config, {
    redirect_uri: `${app}/callback`,
    scope,
    nonce: checks.expectedNonce,
    state: checks.expectedState,
    code_challenge: await client.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
    code_challenge_method: "S256",
    ...more,
  });
  return { url, checks };
}

async function signIn(setting, page) {
  const { url, checks } = await request(setting, { provider: "google", max_age: "300" });
  await page.goto(url.href);
  await press(page, "Ada Marsh");
  await page.waitForURL(`${setting.app}/callback?*`);
  return client.authorizationCodeGrant(setting.config, new URL(page.url()), { ...checks, maxAge: 300 });
}

test("openid-client: code, userinfo, refresh across a key rotation, introspection, revocation", async (t) => {
  const setting = await scene(t);
  const { braid, config, folder, keys } = setting;
  const first = await signIn(setting, await openTab(t));
  const { sub } = first.claims();
  assert.equal((await client.fetchUserInfo(config, first.access_token, sub)).email, "ada@example.com");
  const forOrders = { issuer: braid, audience: "https://orders.example", typ: "at+jwt" };
  await jwtVerify(first.access_token, keys, forOrders);

  assert.equal(command(folder, ["keys", "rotate"]).status, 0);
  let renewed = first;
  await eventually(async () => {
    renewed = await client.refreshTokenGrant(config, renewed.refresh_token, { resource: forOrders.audience });
    return decodeProtectedHeader(renewed.id_token).kid !== decodeProtectedHeader(first.id_token).kid;
  });
  assert.equal((await jwtVerify(renewed.access_token, keys, forOrders)).payload.aud, forOrders.audience);

  for (const token of [first.access_token, renewed.refresh_token]) {
    assert.equal((await client.tokenIntrospection(config, token)).sub, sub);
    await client.tokenRevocation(config, token);
    assert.deepEqual(await client.tokenIntrospection(config, token), { active: false });
  }
  await assert.rejects(client.refreshTokenGrant(config, renewed.refresh_token), { error: "invalid_grant" });
  const challenged = (error) => error.cause[0].parameters.error === "invalid_token";
  await assert.rejects(client.fetchUserInfo(config, renewed.access_token, sub), challenged);
});

test("openid-client: client credentials by form, as an opaque token", async (t) => {
  const { config } = await scene(t, `token_format = "opaque"`, client.ClientSecretPost(secret));
  const tokens = await client.clientCredentialsGrant(config, { scope: "orders:read" });
  const { active, sub, scope } = await client.tokenIntrospection(config, tokens.access_token);
  assert.deepEqual([active, sub, scope], [true, "shop", "orders:read"]);
});

test("openid-client: a device signs in, until its user is disabled", async (t) => {
  const { config, folder } = await scene(t);
  const codes = await client.initiateDeviceAuthorization(config, { scope });
  const page = await openTab(t);
  await page.goto(codes.verification_uri);
  await press(page, "Sign in with Google");
  await press(page, "Ada Marsh");
  await inspect(page, "device");
  await submit(page, "Continue", { code: codes.user_code.toLowerCase() });
  await inspect(page, "device-asking");
  await page.getByRole("button", { name: "Allow", exact: true }).click();
  await inspect(page, "device-allowed");
  const tokens = await client.pollDeviceAuthorizationGrant(config, codes);
  assert.equal(tokens.claims().email, "ada@example.com");

  assert.equal(command(folder, ["user", "disable", "ada@example.com"]).status, 0);
  assert.equal((await client.tokenIntrospection(config, tokens.access_token)).active, false);
  await assert.rejects(client.refreshTokenGrant(config, tokens.refresh_token), { error: "invalid_grant" });
});

test("openid-client: signing out leads back, and jose accepts the back channel's token", async (t) => {
  const setting = await scene(t);
  const { app, braid, config, heard, keys } = setting;
  const page = await openTab(t);
  const tokens = await signIn(setting, page);
  await page.goto(`${braid}/connect/logout`);
  await inspect(page, "logout");
  await page.goto(client.buildEndSessionUrl(config, { id_token_hint: tokens.id_token, post_logout_redirect_uri: `${app}/bye`, state: "s" }).href);
  assert.equal(page.url(), `${app}/bye?state=s`);
  await assert.rejects(client.refreshTokenGrant(config, tokens.refresh_token), { error: "invalid_grant" });

  const { body } = await eventually(() => heard.find(({ url }) => url === "/backchannel"));
  const expected = { issuer: braid, audience: "shop", typ: "logout+jwt" };
  const { payload } = await jwtVerify(new URLSearchParams(body).get("logout_token"), keys, expected);
  assert.equal(payload.sid, tokens.claims().sid);

  const { url, checks } = await request(setting, { prompt: "none" });
  await page.goto(url.href);
  await assert.rejects(client.authorizationCodeGrant(config, new URL(page.url()), checks), { error: "login_required" });
});

test("openid-client: a third party posts its request from another site, and is answered by a form", async (t) => {
  const setting = await scene(t, "third_party = true");
  const { app, braid, config, heard } = setting;
  const page = await openTab(t);
  await page.goto(`${braid}/api/auth/challenge/google`);
  await press(page, "Ada Marsh");
  await page.waitForURL(`${braid}/account`);

  const { url, checks } = await request(setting, { response_mode: "form_post" });
  const fields = [...url.searchParams].map(([name, value]) => `<input type="hidden" name="${name}" value="${value}">`);
  await page.goto(`http://127.0.0.1:${await site(t, () => `<form method="post" action="${braid}/connect/authorize">${fields.join("")}<button>Go</button></form>`)}`);
  await press(page, "Go");
  await page.getByRole("heading", { name: "Allow Acme Shop" }).waitFor();
  await inspect(page, "consent");
  await page.getByRole("button", { name: "Allow", exact: true }).click();
  await page.waitForURL(`${app}/callback`);
  const { body } = heard.find((seen) => seen.url === "/callback");
  const posted = new Request(page.url(), { method: "POST", body: new URLSearchParams(body) });
  const tokens = await client.authorizationCodeGrant(config, posted, checks);

  await page.goto(`${braid}/account`);
  await page.getByText("What it can do").click();
  await inspect(page, "account-apps");
  await press(page, "Remove access");
  await page.getByText("no longer has access").waitFor();
  await assert.rejects(client.refreshTokenGrant(config, tokens.refresh_token), { error: "invalid_grant" });
});

test("oauth2-proxy signs in through Braid and the sandbox's GitHub", async (t) => {
  const port = await freePort();
  const proxy = `http://127.0.0.1:${port}`;
  const braid = await serve(t, `apps.proxy = { secret = "${secret}", redirect_uris = ["${proxy}/oauth2/callback"] }`, await sandbox(t));
  const upstream = await listen(t, (request, response) => response.end(`Hello ${request.headers["x-forwarded-email"]}`));
  const options = {
    "provider": "oidc",
    "oidc-issuer-url": braid,
    "client-id": "proxy",
    "client-secret": secret,
    "redirect-url": `${proxy}/oauth2/callback`,
    "http-address": `127.0.0.1:${port}`,
    "upstream": `http://127.0.0.1:${upstream}`,
    "cookie-secret": "0123456789abcdef0123456789abcdef",
    "cookie-secure": false,
    "email-domain": "*",
    "code-challenge-method": "S256",
    "insecure-oidc-skip-nonce": false,
    "skip-provider-button": true,
    "oidc-groups-claim": "roles",
    "allowed-group": "user",
    "scope": "openid profile email",
  };
  await start(t, "oauth2-proxy", Object.entries(options).map(([name, value]) => `--${name}=${value}`), { port });
  const page = await openTab(t);
  await page.goto(`${proxy}/private`);
  await press(page, "Sign in with GitHub");
  await press(page, "Ada Marsh");
  await page.getByText("Hello ada@example.com").waitFor();
  assert.equal(page.url(), `${proxy}/private`);
});
