// Ten minutes of every operation at once.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

import { install } from "../support/braid.js";
import { drive, forSeconds, printTable } from "../support/measure.js";
import { operationsOn } from "../support/operations.js";
import { cpuMs, memory, stop } from "../support/processes.js";

export default async function (provider) {
  const braid = await install(provider);
  const [running, rows] = [await braid.start(), []];
  const operations = Object.values(await operationsOn(braid));
  for (let minute = 2; minute <= 10; minute += 2) {
    const before = cpuMs(running.pid);
    const { length } = await drive((n, lane) => operations[n % operations.length](Math.floor(n / operations.length), lane), 8, forSeconds(120));
    const [files, log] = [readdirSync(`/proc/${running.pid}/fd`).length, statSync(join(braid.cwd, "data/braid.db-wal")).size];
    rows.push([minute, length, (cpuMs(running.pid) - before) / length, memory(running.pid), files, log / 2 ** 20]);
  }
  printTable(["minute", "operations", "CPU ms each", "MiB", "open files", "SQLite's log, MiB"], rows);
  await stop(running);
}
