// A million users: importing them, and the dashboard. `node scale.js [sqlite] [postgres]`
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";

import { install } from "./support/braid.js";
import { send } from "./support/http.js";
import { drive, median, printTable } from "./support/measure.js";
import { bytesRead, stop } from "./support/processes.js";
import { emailOf, startProvider } from "./support/provider.js";
import { addHistory, importUsers, sqliteOf } from "./support/seed.js";
import { startPostgres } from "./support/services.js";

const users = Number(process.env.USERS ?? 1_000_000);
const databases = process.argv.length > 2 ? process.argv.slice(2) : ["sqlite", "postgres"];
const provider = await startProvider();

/** Each with what its answer must hold. */
const PAGES = [
  ["users", "/admin/users", "Next page"],
  ["a search for one address", `/admin/users?search=${emailOf(users - 2)}`, "Never signed in"],
  ["a search that matches everyone", "/admin/users?search=user", "Next page"],
  ["a search that matches nobody", "/admin/users?search=nobody.here", "No user matches"],
  ["users with a rare role", "/admin/users?role=staff", ">staff, user<"],
  ["disabled users", "/admin/users?disabled=true", ">disabled<"],
  ["one user", `/admin/users/${emailOf(4)}`, "Timeline"],
  ["overview", "/admin", `Users: ${users}`],
  ["audit log", "/admin/audit?kind=signin.finished", "Next page"],
];

async function timePages(braid, postgres) {
  await braid.command("user", "set", emailOf(0), "--role", "braid:admin");
  const server = await braid.start();
  const jar = await braid.signIn(0);
  // PostgreSQL's connections report their counts up to ten seconds late.
  const scanned = async () => Number(await sleep(11_000).then(() => postgres.sql("SELECT SUM(seq_tup_read) FROM pg_stat_user_tables WHERE n_live_tup > 10000")));
  const rows = [];
  for (const [name, path, expected] of PAGES) {
    const before = postgres ? (rows.at(-1)?.after ?? (await scanned())) : bytesRead(server.pid);
    const times = await drive(async () => assert.ok((await send(braid.base + path, { jar })).content.includes(expected), name), 1, (done) => done < 9);
    const after = postgres ? await scanned() : bytesRead(server.pid);
    rows.push({ after, cells: [name, times[0], median(times), (after - before) / 9 / (postgres ? 1 : 1024)] });
  }
  await stop(server);
  printTable(["page", "first, ms", "median, ms", postgres ? "rows read without an index" : "KiB read"], rows.map(({ cells }) => cells));
}

for (const database of databases) {
  console.log(`## ${database}\n`);
  const postgres = database === "postgres" && (await startPostgres());
  const rows = [];
  let braid;
  for (const count of postgres ? [users] : [users / 10, users]) {
    braid = await install(provider, { env: postgres ? { DATABASE_URL: postgres.url } : {} });
    const { seconds, peak } = await importUsers(braid, count);
    rows.push([count, seconds, count / seconds, peak]);
  }
  printTable(["users imported", "seconds", "a second", "peak MiB"], rows);
  addHistory(postgres ? postgres.sql : sqliteOf(braid), { users, events: users, sessions: users / 10 });
  if (postgres) postgres.sql("VACUUM ANALYZE");
  await timePages(braid, postgres);
  if (postgres) await postgres.stop();
}
