// Braid beside its peers. It also draws the manual's chart.
import { writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

import { betterAuth, oauth2Proxy, oidcProvider } from "../peers/index.js";
import { install } from "../support/braid.js";
import { chart } from "../support/chart.js";
import { cpuInTurns, median, printTable } from "../support/measure.js";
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

/** Starts each on existing data, in turns, and leaves it running. */
async function measureStarts(entrants) {
  for (const entrant of entrants) {
    entrant.running = await entrant.server.start();
    await operationsOn(entrant.server);
  }
  for (let turn = 0; turn < 5; turn++) {
    for (const entrant of entrants) {
      await stop(entrant.running);
      entrant.running = await entrant.server.start();
      entrant.starts.push(entrant.running.startMs);
    }
  }
  await sleep(3000);
  for (const { figures, starts, running } of entrants) Object.assign(figures, { start: median(starts), idle: memory(running.pid) });
}

async function measureWork(entrants) {
  for (const entrant of entrants) entrant.operations = await operationsOn(entrant.server);
  for (const name of WORK) {
    const able = entrants.filter(({ operations }) => operations[name]);
    const cpu = await cpuInTurns(able.map(({ running, operations }) => [() => [running.pid], operations[name]]));
    able.forEach(({ figures, running }, at) => Object.assign(figures, { [name]: cpu[at], loaded: memory(running.pid) }));
  }
}

export default async function (provider) {
  const [figures, names, entrants] = [{}, Object.keys(SERVERS), []];
  for (const name of names) {
    figures[name] = {};
    entrants.push({ server: await SERVERS[name](provider), figures: figures[name], starts: [] });
  }
  await measureStarts(entrants);
  await measureWork(entrants);
  for (const { running } of entrants) await stop(running);
  printTable(["", ...names], Object.entries(ROWS).map(([row, label]) => [label, ...names.map((name) => figures[name][row])]));
  const verdict = ([row, peer, aim]) => {
    const times = figures[peer][row] / figures.Braid[row];
    return [ROWS[row].split(",")[0], peer, `1/${aim}`, `1/${times.toFixed(times < 2 ? 2 : 1)}`, times >= aim ? "met" : "**missed**"];
  };
  printTable(["", "beside", "aim", "measured", ""], AIMS.map(verdict));
  const bars = (row) => names.map((name) => [name, figures[name][row]]).filter(([, value]) => value);
  writeFileSync(new URL("../../docs/images/performance.svg", import.meta.url), chart([...WORK, "loaded"].map((row) => [ROWS[row], bars(row)])));
}
