// Runs other people's servers on loopback. Each must be on PATH.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

import { folderWith } from "./braid.js";

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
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
