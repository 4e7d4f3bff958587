// How often one operation waits for PostgreSQL and for Redis, counted by a relay in front of each.
import { once } from "node:events";
import { connect, createServer } from "node:net";

import { install } from "../support/braid.js";
import { drive, printTable } from "../support/measure.js";
import { LABELS, operationsOn } from "../support/operations.js";
import { freePort, stop } from "../support/processes.js";
import { startPostgres, startRedis } from "../support/services.js";

/** Three operations sign in, and all of them together stay within one address's quota of remembered steps. */
const [PEOPLE, WARM_UP, COUNT] = [10, 80, 50];
/** Long enough for commands that are sent together to arrive before the first one's answer. */
const LATENCY_MS = 2;
/** sqlx checks a connection that returns to its pool with a lone Sync message, for which no request waits. */
const SYNC = Buffer.from("S\0\0\0\x04", "latin1");

/** A round trip begins when Braid sends on a connection on which it has last received. */
async function relayTo(service) {
  const url = new URL(service.url);
  const [target, counts] = [url.port, { trips: 0, checks: 0 }];
  const relay = createServer({ noDelay: true }, (braid) => {
    const server = connect({ port: target, host: "127.0.0.1", noDelay: true });
    let isWaiting = false;
    braid.on("data", (sent) => {
      if (!isWaiting) counts[sent.equals(SYNC) ? "checks" : "trips"]++;
      isWaiting = true;
      server.write(sent);
    });
    server.on("data", (answer) =>
      setTimeout(() => {
        isWaiting = false;
        braid.write(answer);
      }, LATENCY_MS),
    );
    for (const [one, other] of [[braid, server], [server, braid]]) one.on("close", () => other.destroy()).on("error", () => other.destroy());
  });
  url.port = await freePort();
  await once(relay.listen(url.port, "127.0.0.1"), "listening");
  return { url: url.href, counts, close: () => relay.close() };
}

export default async function (provider) {
  const services = [await startPostgres(), await startRedis()];
  const [postgres, redis] = [await relayTo(services[0]), await relayTo(services[1])];
  // With one connection, each statement is prepared once, during the warm-up.
  const braid = await install(provider, { env: { DATABASE_URL: `${postgres.url}?connection_limit=1`, REDIS_URL: redis.url } });
  const running = await braid.start();
  const [operations, rows] = [await operationsOn(braid, { people: PEOPLE }), []];
  const read = () => [postgres.counts.trips, postgres.counts.checks, redis.counts.trips];
  for (const [name, label] of Object.entries(LABELS)) {
    await drive(operations[name], 1, (done) => done < WARM_UP);
    const before = read();
    await drive(operations[name], 1, (done) => done < COUNT);
    rows.push([label, ...read().map((total, at) => (total - before[at]) / COUNT)]);
  }
  await stop(running);
  for (const relay of [postgres, redis]) relay.close();
  for (const service of services) await service.stop();
  printTable(["round trips", "PostgreSQL", "and checks of a connection", "Redis"], rows);
}
