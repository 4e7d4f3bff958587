// Runs the built binary, and small servers beside it, on loopback.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
const binary = process.env.BRAID ?? join(root, "target/debug/braid");

const scratch = mkdtempSync(join(tmpdir(), "braid-e2e-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

export function folderWith(files = {}) {
  const folder = mkdtempSync(join(scratch, "run-"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

export function command(cwd, args, input = "") {
  return spawnSync(binary, args, { cwd, env: {}, encoding: "utf8", input });
}

/** Resolves with what the command has printed once that matches `ready`. It stops with the test. */
export function printedBy(t, args, ready, cwd = folderWith()) {
  return printedByChild(t, spawn(binary, args, { cwd, env: {} }), ready);
}

/** The same for `braid serve` in a terminal, which is the only place where it prints links. */
export function printedInTerminal(t, ready, cwd) {
  const line = `exec setpriv --pdeathsig TERM '${binary}' serve`;
  return printedByChild(t, spawn("script", ["-qfec", line, "/dev/null"], { cwd, env: { PATH: process.env.PATH } }), ready);
}

function printedByChild(t, child, ready) {
  const exited = once(child, "exit");
  t.after(() => child.kill() && exited);
  let printed = "";
  let log = "";
  child.stderr.on("data", (chunk) => (log += chunk));
  return new Promise((resolve, reject) => {
    exited.then(() => reject(new Error(`${child.spawnargs.join(" ")} stopped: ${log || printed}`)), reject);
    child.stdout.on("data", (chunk) => {
      printed += chunk;
      if (ready.test(printed)) resolve(printed);
    });
  });
}

export async function demo(t) {
  return (await printedBy(t, ["demo", "--port", "0"], /Ctrl-C/)).match(/Open (\S+)/)[1];
}

/** The text of a providers.toml. The sandbox is at 127.0.0.1, another site than Braid's localhost. */
export function sandbox(t) {
  return printedBy(t, ["sandbox", "--port", "0"], /# Save this/);
}

/** Resolves with Braid's public URL. */
export async function serveIn(t, folder) {
  return (await printedBy(t, ["serve"], /data in/, folder)).match(/public URL (\S+)/)[1];
}

export function serve(t, settings, providers) {
  return serveIn(t, folderWith({ "braid.toml": `server.listen = "127.0.0.1:0"\n${settings}`, "providers.toml": providers }));
}

/** Resolves with the port of a server that answers with `handler`. */
export async function listen(t, handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  t.after(() => server.close().closeAllConnections());
  return server.address().port;
}

/** A site whose every page is `html()`. */
export function site(t, html) {
  return listen(t, (_, response) => response.writeHead(200, { "content-type": "text/html" }).end(html()));
}
