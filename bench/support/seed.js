// A large installation: users by `braid import`, and their history by SQL.
import { randomUUID } from "node:crypto";
import { createWriteStream } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { DatabaseSync } from "node:sqlite";

import { emailOf } from "./provider.js";

const HASH = "$2b$05$odLVK.bvWRAsqzZSy7mluO.lL63S.5a3FpjmNcrjGJQQ4cgQQNIVW";
const DAY_MS = 86_400_000;

/** Names in no order, as real ones are. */
const name = (seed) => ((seed * 2_654_435_761) % 2 ** 32).toString(26).replace(/\d/g, (digit) => "qrstuvwxyz"[digit]);

/** Each has a random id, an address, a name and a password; every other one also a link. */
function* rows(count) {
  yield "id,email,email_verified,name,password_hash,roles,disabled,identity:up\n";
  for (let first = 0; first < count; first += 1000) {
    // A stride that is prime, so that the addresses are not in order either.
    const users = Array.from({ length: 1000 }, (_, n) => ((first + n) * 7919) % count);
    yield users.map((user) => `${randomUUID()},${emailOf(user)},true,${name(user % 5000)} ${name(user)},${HASH},${user % 10_000 === 1 ? "staff" : ""},${user % 10_000 === 3},${user % 2 ? "" : `u${user}`}\n`).join("");
  }
}

/** Resolves with the seconds and the peak MiB that the import took. */
export async function importUsers(braid, count) {
  await pipeline(rows(count), createWriteStream(join(braid.cwd, "users.csv")));
  const began = performance.now();
  const peak = await braid.command("import", "csv", "users.csv");
  return { seconds: (performance.now() - began) / 1000, peak };
}

export function sqliteOf(braid) {
  return (text) => {
    const database = new DatabaseSync(join(braid.cwd, "data/braid.db"));
    database.exec(`PRAGMA cache_size = -500000; PRAGMA synchronous = OFF; ${text}`);
    database.close();
  };
}

/** Sign-ins over the last 30 days, already counted, and live sessions. */
export function addHistory(sql, { users, events, sessions }) {
  const now = Date.now();
  const numbers = (count) => `WITH RECURSIVE numbers(n) AS (SELECT CAST(1 AS BIGINT) UNION ALL SELECT n + 1 FROM numbers WHERE n < ${count})`;
  sql(`
    ${numbers(events)} INSERT INTO events (at, kind, user_key, detail, ip)
      SELECT ${now - 30 * DAY_MS} + n * ${Math.floor((30 * DAY_MS) / events)}, 'signin.finished', 1 + n * 7919 % ${users},
        '{"rule":"known","provider":"up","methods":["fed"]}', '192.0.2.1' FROM numbers;
    INSERT INTO tallies SELECT at / ${DAY_MS}, 'sign_ins', 'up', COUNT(*) FROM events GROUP BY 1;
    INSERT INTO tallies SELECT 0, 'counted_to', '', MAX(key) FROM events;
    ${numbers(sessions)} INSERT INTO sessions (sid, cookie_hash, user_key, auth_time, amr, last_seen_at)
      SELECT users.id, 'hash-' || users.id, users.key, ${now}, '["fed"]', ${now} FROM numbers JOIN users ON users.key = n;`);
}
