// The proxy files of deploy/, with only their ports, paths and certificates changed.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, readdirSync } from "node:fs";
import { request } from "node:https";
import { join } from "node:path";
import { test } from "node:test";

import { folderWith, root, serve } from "../support/braid.js";
import { NGINX_ARGS, eventually, freePort, nginxConf, start } from "../support/programs.js";

const read = (file) => readFileSync(join(root, "deploy", file), "utf8");

const proxies = {
  nginx: ({ port, upstream }) => ({
    args: NGINX_ARGS,
    files: {
      "nginx.conf": nginxConf(),
      "braid.conf": read("nginx.conf")
        .replace("listen 443", `listen 127.0.0.1:${port}`)
        .replace("127.0.0.1:8000", upstream)
        .replaceAll(/\/etc\/ssl\/auth\.example\.com\/|\/var\/log\/nginx\//g, ""),
    },
  }),
  caddy: ({ port, upstream }) => ({
    args: ["run"],
    env: { BRAID_HOST: `https://127.0.0.1:${port}`, BRAID_UPSTREAM: upstream },
    files: {
      Caddyfile: read("Caddyfile")
        .replace("{\n", "{\nadmin off\nauto_https off\ndefault_bind 127.0.0.1\n")
        .replace("{$BRAID_HOST} {\n", "$&tls fullchain.pem key.pem\n"),
    },
  }),
};

/** Resolves with a function that gives a request's status, and one that gives all that the proxy has logged. */
async function startProxy(t, program, upstream) {
  const port = await freePort();
  const { files, args, env } = proxies[program]({ port, upstream });
  const cwd = folderWith(files);
  const certificate = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out fullchain.pem";
  execFileSync("openssl", certificate.split(" "), { cwd, stdio: "ignore" });
  const output = await start(t, program, args, { port, cwd, env });
  const ca = readFileSync(join(cwd, "fullchain.pem"));
  const status = async (path, headers = {}) => {
    const [answer] = await once(request({ host: "127.0.0.1", port, path, headers, ca, agent: false }).on("error", () => {}).end(), "response");
    return answer.resume().statusCode;
  };
  const logFiles = () => readdirSync(cwd).filter((name) => name.endsWith(".log"));
  const logged = () => output() + logFiles().map((name) => readFileSync(join(cwd, name), "utf8")).join("");
  return { status, logged };
}

for (const program of Object.keys(proxies)) {
  test(`while Braid is down, ${program} logs the failure and no link's token`, async (t) => {
    const { status, logged } = await startProxy(t, program, `127.0.0.1:${await freePort()}`);
    assert.equal(await status("/account/reset?token=hush", { Referer: "https://auth.example.com/login/link?token=hush" }), 502);
    await eventually(() => /status\W+502/.test(logged()) || logged().includes("hush"), logged);
    assert.doesNotMatch(logged(), /hush/);
  });

  test(`${program} passes a browser's largest request, and no flood of cookies`, async (t) => {
    const braid = new URL(await serve(t, "", ""));
    const { status } = await startProxy(t, program, `127.0.0.1:${braid.port}`);
    const cookies = (count, value) => ({ Cookie: Array.from({ length: count }, (_, n) => `${n.toString(36)}=${value}`).join("; ") });
    assert.equal(await status("/healthz?".padEnd(8192, "a"), cookies(180, "a".repeat(300))), 200);
    assert.equal(await status("/healthz", cookies(5000, "")), 431);
    // nginx has its own status for a header that is too long.
    assert.equal(await status("/healthz", cookies(56_000, "")), program === "nginx" ? 400 : 431);
  });
}
