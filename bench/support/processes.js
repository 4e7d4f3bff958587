// Starting programs, and reading what Linux has counted for them.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { agent, send } from "./http.js";

const MS_A_TICK = 10;
const root = mkdtempSync(join(tmpdir(), "braid-bench-"));
// PostgreSQL may run as another user.
chmodSync(root, 0o755);
const children = new Set();
process.on("SIGINT", () => process.exit(130));
process.on("exit", () => {
  children.forEach((child) => child.kill("SIGKILL"));
  rmSync(root, { recursive: true, force: true, maxRetries: 5 });
});

export const newFolder = () => mkdtempSync(join(root, "run-"));

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** What it prints goes to `log` in its folder, as a service's would. */
export function launch([program, ...args], { cwd, env = {}, ...options }) {
  const log = openSync(join(cwd, "log"), "a");
  const child = spawn(program, args, { cwd, env: { PATH: process.env.PATH, ...env }, stdio: ["ignore", log, log], ...options });
  children.add(child);
  child.once("exit", () => children.delete(child));
  child.lastWords = () => readFileSync(join(cwd, "log"), "utf8").slice(-2000);
  return child;
}

/** Resolves with its peak memory in MiB. */
export async function runToEnd(command, options) {
  const child = launch(command, options);
  let peak = 0;
  while (child.exitCode === null && child.signalCode === null) {
    peak = Math.max(peak, memory(child.pid, "VmHWM") || 0);
    await sleep(20);
  }
  assert.equal(child.exitCode, 0, child.lastWords());
  return peak;
}

/** Resolves with the process, once `url` answers, and how long that took. */
export async function startServer(command, options, url) {
  const [began, child] = [performance.now(), launch(command, options)];
  while (!(await send(url).catch(() => null))) {
    assert.ok(child.exitCode === null && performance.now() - began < 60_000, child.lastWords());
    await sleep(2);
  }
  return Object.assign(child, { startMs: performance.now() - began });
}

export async function stop(child, signal = "SIGTERM") {
  agent.destroy();
  if (child.kill(signal)) await once(child, "exit");
}

const proc = (pid, file) => {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "utf8");
  } catch {
    return "";
  }
};

/** User and system time of all its threads. */
export function cpuMs(pid) {
  const [user, system] = proc(pid, "stat").replace(/.*\) /s, "").split(" ").slice(11, 13);
  return (Number(user ?? 0) + Number(system ?? 0)) * MS_A_TICK;
}

/** In MiB. */
export const memory = (pid, field = "VmRSS") => new RegExp(`${field}:\\s*(\\d+)`).exec(proc(pid, "status"))?.[1] / 1024;

export const bytesRead = (pid) => Number(/rchar: (\d+)/.exec(proc(pid, "io"))[1]);

export const childrenOf = (pid) => proc(pid, `task/${pid}/children`).split(" ").filter(Boolean).map(Number);
