// How an operation is timed. Each is an async function of a number, and throws if its answer is wrong.
import { cpuMs } from "./processes.js";

export const quantile = (numbers, share) => numbers.toSorted((a, b) => a - b)[Math.floor((numbers.length - 1) * share)];
export const median = (numbers) => quantile(numbers, 0.5);

/** Runs it on `connections` at once for as long as `goesOn(done)`, and resolves with each one's time in ms. */
export async function drive(operation, connections, goesOn) {
  const times = [];
  let begun = 0;
  const worker = async (_, lane) => {
    while (goesOn(begun)) {
      const began = performance.now();
      await operation(begun++, lane);
      times.push(performance.now() - began);
    }
  };
  await Promise.all(Array.from({ length: connections }, worker));
  return times;
}

export function forSeconds(seconds) {
  const end = performance.now() + seconds * 1000;
  return () => performance.now() < end;
}

const TURNS = 12;
const TURN_CPU_MS = 500;

/** Server CPU in ms for one operation of each `[pids, operation]`. They take turns, so that a machine whose speed drifts treats all alike. */
export async function cpuInTurns(contenders, { warmUp = 3000, batch = 100, connections = 8 } = {}) {
  const tallies = contenders.map(([pids, operation]) => {
    let next = 0;
    return {
      spent: () => pids().reduce((sum, pid) => sum + cpuMs(pid), 0),
      run: (count) => drive((_, lane) => operation(next++, lane), connections, (done) => done < count),
      ms: 0,
      operations: 0,
    };
  });
  for (const { run } of tallies) await run(warmUp);
  for (let turn = 0; turn < TURNS; turn++) {
    for (const tally of tallies) {
      const before = tally.spent();
      while (tally.spent() - before < TURN_CPU_MS) tally.operations += (await tally.run(batch)).length;
      tally.ms += tally.spent() - before;
    }
  }
  return tallies.map(({ ms, operations }) => ms / operations);
}

/** In Markdown, with numbers to three figures. */
export function printTable(header, rows) {
  const cell = (value) => (typeof value === "number" ? Number(value.toPrecision(3)).toLocaleString("en", { maximumFractionDigits: 3 }) : (value ?? ""));
  const line = (cells) => `| ${cells.map(cell).join(" | ")} |`;
  console.log([line(header), `|${"---|".repeat(header.length)}`, ...rows.map(line), ""].join("\n"));
}
