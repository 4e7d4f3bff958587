// Measures nothing: it gives an instrumented build the work from which `.ci/dist` takes its profile.
// Code that does not run here is compiled for size, so it covers whatever should be fast.
import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { install } from "../support/braid.js";
import { send } from "../support/http.js";
import { drive } from "../support/measure.js";
import { operationsOn } from "../support/operations.js";
import { stop } from "../support/processes.js";
import { emailOf } from "../support/provider.js";
import { importUsers } from "../support/seed.js";
import { startPostgres, startRedis } from "../support/services.js";

/** Rate limits are counted as in production, but never reached. */
const LIMITS = Object.fromEntries(["SIGN_INS", "PASSWORDS", "MAILS", "CODES"].map((name) => [`BRAID_RATE_LIMITS__${name}`, 1_000_000]));
const SETTINGS = { ...LIMITS, BRAID_RATE_LIMITS__ENABLED: "true", BRAID_ACCOUNTS__REQUIRE_CONFIRMED_EMAIL: "false" };
const PAGES = ["/login", "/account", "/api/auth/me", "/admin/users", "/admin/audit"];
const IMPORTED = 3000;

const repeat = (count, operation) => drive(operation, 8, (done) => done < count);

async function tryPasswords({ base }) {
  const account = { email: "ada@example.test", password: "purple heron tuesday" };
  await send(`${base}/api/auth/register`, { json: account, statuses: [202] });
  await drive(() => send(`${base}/api/auth/login`, { json: account }), 1, (done) => done < 10);
  // These have imported hashes, in bcrypt and in scrypt.
  for (const email of [emailOf(1), "scrypt@example.test"]) await send(`${base}/api/auth/login`, { json: { ...account, email }, statuses: [401] });
}

async function exercise(provider, env) {
  const braid = await install(provider, { env: { ...SETTINGS, ...env } });
  await importUsers(braid, IMPORTED);
  writeFileSync(join(braid.cwd, "scrypt.csv"), `email,password_hash\nscrypt@example.test,scrypt$16384$salt$8$1$${randomBytes(64).toString("base64")}\n`);
  await braid.command("import", "csv", "scrypt.csv");
  await braid.command("user", "set", emailOf(0), "--role", "braid:admin");
  const running = await braid.start();
  await runOperations(braid, { spread: (n) => IMPORTED + n });
  const jar = await braid.signIn(0);
  for (const path of PAGES) await repeat(200, () => send(braid.base + path, path === "/login" ? {} : { jar }));
  await tryPasswords(braid);
  await stop(running);
}

/** Gives a run a profile of its own. Each process overwrites the file, so it holds a start on existing data. */
async function recordAs(name, provider, work) {
  const braid = await install(provider, { env: { LLVM_PROFILE_FILE: join(process.env.PROFILES, `${name}.profraw`) } });
  await stop(await braid.start());
  const running = await braid.start();
  await work?.(braid);
  await stop(running);
}

async function runOperations(braid, options) {
  for (const operation of Object.values(await operationsOn(braid, options))) await repeat(1500, operation);
}

export default async function (provider) {
  await recordAs("start", provider);
  await recordAs("sign-ins", provider, runOperations);
  await exercise(provider, {});
  const [postgres, redis] = [await startPostgres(), await startRedis()];
  await exercise(provider, { DATABASE_URL: postgres.url, REDIS_URL: redis.url });
  for (const service of [postgres, redis]) await service.stop();
}
