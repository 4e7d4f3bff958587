// Braid beside its peers. It also draws the manual's chart.
import { writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

import { betterAuth, oauth2Proxy, oidcProvider } from "../peers/index.js";
import { install } from "../support/braid.js";
import { chart } from "../support/chart.js";
import { cpuPerOperation, median, printTable } from "../support/measure.js";
import { LABELS, operationsOn } from "../support/operations.js";
import { memory, stop } from "../support/processes.js";

const SERVERS = { Braid: install, "Better Auth": betterAuth, "oidc-provider": oidcProvider, "oauth2-proxy": oauth2Proxy };
const WORK = ["signIn", "sessionToken", "clientToken"];
const ROWS = {
  ...Object.fromEntries(WORK.map((name) => [name, `${LABELS[name]}, CPU ms`])),
  idle: "memory when idle, MiB",
  loaded: "memory after load, MiB",
  start: "start to first answer, ms",
};
/** Braid's figure is to be at most the peer's, divided by this. */
const AIMS = [
  ["signIn", "Better Auth", 10],
  ["signIn", "oauth2-proxy", 1],
  ["sessionToken", "Better Auth", 10],
  ["clientToken", "oidc-provider", 5],
  ["idle", "Better Auth", 4],
  ["loaded", "Better Auth", 8],
  ["start", "Better Auth", 10],
];

async function measure(server) {
  const starts = [];
  let running = await server.start();
  await operationsOn(server);
  while (starts.length < 5) {
    await stop(running);
    running = await server.start();
    starts.push(running.startMs);
  }
  await sleep(3000);
  const figures = { start: median(starts), idle: memory(running.pid) };
  const operations = await operationsOn(server);
  for (const name of WORK.filter((name) => operations[name])) figures[name] = await cpuPerOperation(() => [running.pid], operations[name]);
  figures.loaded = memory(running.pid);
  await stop(running);
  return figures;
}

export default async function (provider) {
  const [figures, names] = [{}, Object.keys(SERVERS)];
  for (const name of names) figures[name] = await measure(await SERVERS[name](provider));
  printTable(["", ...names], Object.entries(ROWS).map(([row, label]) => [label, ...names.map((name) => figures[name][row])]));
  const verdict = ([row, peer, aim]) => {
    const times = figures[peer][row] / figures.Braid[row];
    return [ROWS[row].split(",")[0], peer, `1/${aim}`, `1/${times.toFixed(times < 2 ? 2 : 1)}`, times >= aim ? "met" : "**missed**"];
  };
  printTable(["", "beside", "aim", "measured", ""], AIMS.map(verdict));
  const bars = (row) => names.map((name) => [name, figures[name][row]]).filter(([, value]) => value);
  writeFileSync(new URL("../../docs/images/performance.svg", import.meta.url), chart([...WORK, "loaded"].map((row) => [ROWS[row], bars(row)])));
}
