// Better Auth on an SQLite file. With the argument `install`, it makes its tables, key and client, and ends.
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { DatabaseSync } from "node:sqlite";

import { oauthProvider } from "@better-auth/oauth-provider";
import { betterAuth } from "better-auth";
import { toNodeHandler } from "better-auth/node";
import { genericOAuth, jwt } from "better-auth/plugins";

const { base, issuer, secret, resource } = JSON.parse(process.env.PEER);
const isInstalling = process.argv.includes("install");

const upstream = {
  providerId: "up",
  discoveryUrl: `${issuer}/.well-known/openid-configuration`,
  requireIdTokenVerification: true,
  clientId: "broker",
  clientSecret: secret,
  scopes: ["openid", "profile", "email"],
};
const asServer = {
  scopes: ["openid", "api"],
  resources: [resource],
  loginPage: "/login",
  consentPage: "/consent",
  generateClientId: () => "app",
  clientPrivileges: () => isInstalling,
  resourcePrivileges: () => isInstalling,
};
const settings = {
  baseURL: base,
  secret,
  database: new DatabaseSync("auth.db"),
  emailAndPassword: { enabled: isInstalling },
  logger: { level: "error" },
  rateLimit: { enabled: false },
  telemetry: { enabled: false },
  plugins: [genericOAuth({ config: [upstream] }), jwt({ jwks: { keyPairConfig: { alg: "ES256" } } }), oauthProvider(asServer)],
};
// Less durable than Braid, which syncs at every commit.
settings.database.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL");

async function install() {
  const migrations = await (await import("better-auth/db/migration")).getMigrations(settings);
  await migrations.runMigrations();
  const auth = betterAuth(settings);
  const owner = await auth.api.signUpEmail({ asResponse: true, body: { email: "owner@example.test", name: "Owner", password: secret } });
  const cookie = owner.headers.getSetCookie().map((line) => line.replace(/;.*/, "")).join("; ");
  const body = { resources: [resource], grant_types: ["client_credentials"], client_credentials_scopes: ["api"] };
  writeFileSync("client.secret", (await auth.api.adminCreateOAuthClient({ body, headers: new Headers({ cookie }) })).client_secret);
  await auth.api.getJwks();
}

if (isInstalling) await install();
else createServer({ keepAliveTimeout: 0 }, toNodeHandler(betterAuth(settings))).listen(new URL(base).port, "127.0.0.1");
