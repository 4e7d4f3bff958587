// Throw-away PostgreSQL and Redis, with their default settings.
import { execFileSync } from "node:child_process";
import { chownSync, globSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

import { childrenOf, freePort, launch, newFolder, runToEnd, stop } from "./processes.js";

async function untilItWorks(probe) {
  for (let tries = 0; ; tries++) {
    try {
      return probe();
    } catch (error) {
      if (tries > 200) throw error;
      await sleep(50);
    }
  }
}

export async function startPostgres() {
  const [cwd, port, bin] = [newFolder(), await freePort(), globSync("/usr/lib/postgresql/*/bin").at(-1)];
  // It refuses to run as root.
  const user = process.getuid() ? {} : Object.fromEntries(["u", "g"].map((kind) => [`${kind}id`, Number(execFileSync("id", [`-${kind}`, "postgres"]))]));
  if (user.uid) chownSync(cwd, user.uid, user.gid);
  await runToEnd([`${bin}/initdb`, "-A", "trust", "-U", "postgres", "-E", "UTF8", "-D", "pg"], { cwd, ...user });
  const server = launch([`${bin}/postgres`, "-D", "pg", "-h", "127.0.0.1", "-p", port, "-k", cwd], { cwd, ...user });
  const url = `postgres://postgres@127.0.0.1:${port}/postgres`;
  const sql = (text) => execFileSync(`${bin}/psql`, [url, "-XAtq", "-v", "ON_ERROR_STOP=1"], { input: text, encoding: "utf8", stdio: "pipe" }).trim();
  await untilItWorks(() => sql("SELECT 1"));
  return { url, sql, pids: () => [server.pid, ...childrenOf(server.pid)], stop: () => stop(server, "SIGINT") };
}

export async function startRedis() {
  const port = await freePort();
  const server = launch(["redis-server", "--bind", "127.0.0.1", "--port", port, "--save", ""], { cwd: newFolder() });
  await untilItWorks(() => execFileSync("redis-cli", ["-p", port, "ping"], { stdio: "pipe" }));
  return { url: `redis://127.0.0.1:${port}`, pids: () => [server.pid], stop: () => stop(server) };
}
