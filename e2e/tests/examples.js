// Each of examples/, with only its ports changed.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { command, folderWith, listen, root, sandbox, serveIn } from "../support/braid.js";
import { openTab, press } from "../support/browser.js";
import { eventually, freePort, start } from "../support/programs.js";

const examples = join(root, "examples");
const secret = "an example; make your own with openssl rand -hex 32";

const withPorts = (text, ports) => text.replace(/(?<=(?:localhost|127\.0\.0\.1):)\d+/g, (port) => ports[port] ?? port);
const read = (file, ports) => withPorts(readFileSync(join(examples, file), "utf8"), ports);

async function braidFor(t, ports, more = "") {
  ports[8000] = await freePort();
  const settings = `server.listen = "127.0.0.1:${ports[8000]}"\n${read("braid.toml", ports)}\n${more}`;
  const folder = folderWith({ "braid.toml": settings, "providers.toml": await sandbox(t) });
  const braid = await serveIn(t, folder);
  const token = async (fields) => {
    const answer = await fetch(`${braid}/connect/token`, { method: "POST", body: new URLSearchParams(fields) });
    return { Authorization: `Bearer ${(await answer.json()).access_token}` };
  };
  return { braid, folder, token };
}

async function signIn(page) {
  await press(page, "Sign in with Google");
  await press(page, "Ada Marsh");
  await page.getByText("Signed in as ada@example.com").waitFor();
}

const asExpress = { grant_type: "client_credentials", client_id: "express", client_secret: secret };

test("React signs in, renews its token with no cookie at all, and signs out", async (t) => {
  const bundle = execFileSync("npm", ["run", "--silent", "build"], { cwd: join(examples, "react"), encoding: "utf8", maxBuffer: 1 << 24 });
  const ports = {};
  ports[3000] = await listen(t, ({ url }, response) => {
    const [type, body] = url === "/app.js" ? ["text/javascript", withPorts(bundle, ports)] : ["text/html", read("react/index.html", ports)];
    response.writeHead(200, { "content-type": type }).end(body);
  });
  const { braid } = await braidFor(t, ports);
  const page = await openTab(t);
  const stored = () => page.evaluate(() => JSON.parse(Object.entries(localStorage).find(([key]) => key.startsWith("oidc.user"))[1]));
  await page.goto(`http://localhost:${ports[3000]}/`);
  await press(page, "Sign in");
  await signIn(page);
  const before = await stored();

  await page.context().clearCookies();
  await page.clock.setFixedTime(Date.now() + 20 * 60_000);
  await page.reload();
  await page.getByText("Signed in as ada@example.com").waitFor();
  const after = await stored();
  assert.notEqual(after.refresh_token, before.refresh_token);

  await press(page, "Sign out");
  const headers = { Authorization: `Bearer ${after.access_token}` };
  await eventually(async () => (await fetch(`${braid}/connect/userinfo`, { headers })).status === 401);
  await page.getByRole("button", { name: "Sign in", exact: true }).waitFor();
});

test("Express signs in and out, and its API checks tokens", async (t) => {
  const ports = { 4000: await freePort() };
  const { braid, token } = await braidFor(t, ports);
  const app = `http://localhost:${ports[4000]}`;
  await start(t, "node", [join(examples, "express/app.js")], { port: ports[4000], env: { BRAID_URL: braid, PORT: ports[4000] } });
  const page = await openTab(t);
  await page.goto(app);
  await signIn(page);
  await page.goto(`${app}/logout`);
  assert.ok(page.url().startsWith(`${braid}/login?`), page.url());

  const status = async (headers) => (await fetch(`${app}/api/orders`, { headers })).status;
  const forItself = await token({ ...asExpress, resource: "express" });
  assert.deepEqual([await status(await token(asExpress)), await status(forItself), await status({})], [200, 401, 401]);
});

const NGINX = `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
  http { access_log off; ${["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path .;`).join(" ")} include braid.conf; }`;

const proxies = {
  nginx: (ports) => [{ "nginx.conf": NGINX, "braid.conf": read("nginx/braid.conf", ports) }, ["-p", ".", "-c", "nginx.conf", "-e", "stderr"]],
  caddy: (ports) => [{ Caddyfile: `{\nadmin off\n}\n${read("caddy/Caddyfile", ports)}` }, ["run"]],
  traefik: (ports) => [
    { "braid.yml": read("traefik/braid.yml", ports) },
    [`--entrypoints.web.address=127.0.0.1:${ports[8080]}`, "--providers.file.filename=braid.yml", "--global.checknewversion=false", "--global.sendanonymoususage=false"],
  ],
};

for (const [program, setUp] of Object.entries(proxies)) {
  test(`${program} gives 200, 401 and 403`, async (t) => {
    const ports = { 8080: await freePort(), 4000: await listen(t, (request, response) => response.end(JSON.stringify(request.headers))) };
    const tool = `[apps.tool]\ngrants = ["password"]\nscopes = ["orders:read"]\ntoken_in_query = true`;
    const { folder, token } = await braidFor(t, ports, tool);
    const password = "purple heron tuesday";
    const { id } = JSON.parse(command(folder, ["user", "add", "ada@example.com", "--password-stdin", "--json"], password).stdout);
    const [files, args] = setUp(ports);
    await start(t, program, args, { port: ports[8080], cwd: folderWith(files) });
    const call = (headers, query = "", more = {}) => fetch(`http://127.0.0.1:${ports[8080]}/orders${query}`, { headers, ...more });
    await eventually(async () => (await call({})).status === 401);

    const ada = await token({ grant_type: "password", client_id: "tool", username: "ada@example.com", password });
    for (const answer of [
      await call({ ...ada, "X-Auth-Roles": "admin" }, "?policy=none&api=other"),
      await call(ada, "", { method: "POST", body: "x".repeat(8000) }),
      await call({}, `?access_token=${ada.Authorization.split(" ")[1]}`),
    ]) {
      assert.equal(answer.status, 200);
      const seen = await answer.json();
      assert.deepEqual([seen["x-auth-user"], seen["x-auth-email"], seen["x-auth-roles"]], [id, "ada@example.com", "user"]);
    }
    const twice = await call({ Authorization: `Bearer ${ada.Authorization}` });
    assert.equal(twice.status, 401);
    assert.match(twice.headers.get("WWW-Authenticate"), /Bearer twice/);
    assert.equal((await call(await token(asExpress))).status, 403);
  });
}
