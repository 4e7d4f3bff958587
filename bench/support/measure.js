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

/** Server CPU in ms for one operation: the median of three rounds, each of at least a second of it. */
export async function cpuPerOperation(pids, operation, { warmUp = 3000, batch = 500, connections = 8 } = {}) {
  const spent = () => pids().reduce((sum, pid) => sum + cpuMs(pid), 0);
  let next = 0;
  const run = (count) => drive((_, lane) => operation(next++, lane), connections, (done) => done < count);
  await run(warmUp);
  const rounds = [];
  while (rounds.length < 3) {
    const [before, first] = [spent(), next];
    while (spent() - before < 1000) await run(batch);
    rounds.push((spent() - before) / (next - first));
  }
  return median(rounds);
}

/** In Markdown, with numbers to three figures. */
export function printTable(header, rows) {
  const cell = (value) => (typeof value === "number" ? Number(value.toPrecision(3)).toLocaleString("en", { maximumFractionDigits: 3 }) : (value ?? ""));
  const line = (cells) => `| ${cells.map(cell).join(" | ")} |`;
  console.log([line(header), `|${"---|".repeat(header.length)}`, ...rows.map(line), ""].join("\n"));
}
