// The work that is measured, on a server that is running. Each operation checks its answer.
import assert from "node:assert/strict";

import { createLocalJWKSet, jwtVerify } from "jose";

import { getJson } from "./http.js";
import { drive } from "./measure.js";
import { emailOf } from "./provider.js";

/** Signs `people` in first. `spread` says which user the n-th of them is. */
export async function operationsOn(server, { people = 200, algorithm = "ES256", spread = (n) => n } = {}) {
  const [keys, jars] = [server.keysUrl && createLocalJWKSet(await getJson(server.keysUrl)), []];
  const claimsOf = async (token) => (await jwtVerify(token, keys, { algorithms: [algorithm], requiredClaims: ["exp"] })).payload;
  const expectUser = async (token, n) => assert.equal((await claimsOf(token)).email, emailOf(spread(n % people)));
  if (server.signIn) await drive(async (n) => (jars[n] = await server.signIn(spread(n))), 4, (done) => done < people);
  const [grants, tokens] = [[], []];
  let newcomer = 100_000_000;
  return {
    signIn: server.signIn && ((n) => server.signIn(spread(n % people))),
    sessionToken: server.sessionToken && (async (n) => expectUser(await server.sessionToken(jars[n % people]), n)),
    clientToken: server.clientToken && (async () => assert.equal((await claimsOf(await server.clientToken())).scope, "api")),
    firstSignIn: () => server.signIn(newcomer++),
    // One grant a connection, since each refresh spends the token before it.
    async refresh(_, lane) {
      grants[lane] = await server.refresh(grants[lane] ?? (await server.offlineGrant(jars[lane % people])));
      await expectUser(grants[lane].access_token, lane);
    },
    async verify(n) {
      tokens[n % people] ??= await server.sessionToken(jars[n % people]);
      assert.equal(await server.verify(tokens[n % people]), emailOf(spread(n % people)));
    },
  };
}

export const LABELS = {
  signIn: "a returning user's sign-in",
  sessionToken: "session → JWT",
  clientToken: "`client_credentials`",
  firstSignIn: "a first sign-in",
  refresh: "refresh",
  verify: "`verify`",
};
