// Runs other people's servers on loopback. Each must be on PATH.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

import { folderWith } from "./braid.js";

// Ports come from below the range that the system hands out. A port from that range could be given
// to another socket before the program that was meant to have it has started.
const FIRST_PORT = 20_000;
const LAST_PORT = 32_000;
const BLOCK = 200;

/** Resolves with the server, or with null if the port is in use. */
function tryListening(port) {
  const server = createServer().listen(port, "127.0.0.1");
  return once(server, "listening").then(() => server, () => null);
}

/** Test files run side by side, so each keeps a block of ports by listening on the block's first. */
async function* ownPorts() {
  for (let first = FIRST_PORT; first < LAST_PORT; first += BLOCK) {
    if (!(await tryListening(first))?.unref()) continue;
    for (let port = first + 1; port < first + BLOCK; port++) {
      const server = await tryListening(port);
      if (server && (await once(server.close(), "close"))) yield port;
    }
  }
  throw new Error("no port is free");
}

const ports = ownPorts();

export async function freePort() {
  return (await ports.next()).value;
}

/** Resolves with the first value of `probe` that is true, or fails after a minute. */
export async function eventually(probe, describe = () => "it never happened") {
  for (let tries = 0; tries < 600; tries++) {
    const value = await probe();
    if (value) return value;
    await sleep(100);
  }
  throw new Error(describe());
}

/** Resolves once the program listens on `port`, with a function that gives its output so far. It stops with the test. */
export async function start(t, program, args, { port, cwd = folderWith(), env = {}, uid }) {
  const child = spawn(program, args, { cwd, uid, env: { PATH: process.env.PATH, HOME: cwd, ...env } });
  await once(child, "spawn");
  const exited = once(child, "exit");
  t.after(() => child.kill() && exited);
  let log = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (log += chunk));
  const isOpen = () => {
    const socket = connect(port, "127.0.0.1");
    return once(socket, "connect").then(() => socket.destroy(), () => false);
  };
  await eventually(isOpen, () => `${program} did not start: ${log}`);
  return () => log;
}

/** Arguments and a main file for an nginx that includes `braid.conf`. `http` goes into its http block. */
export const NGINX_ARGS = ["-p", ".", "-c", "nginx.conf", "-e", "stderr"];
export function nginxConf(http = "") {
  const folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path .;`).join(" ");
  return `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
    http { access_log access.log; ${folders} ${http} include braid.conf; }`;
}
