// oidc-provider, for client_credentials alone. A JWT is stored nowhere, so it needs no database.
import { generateKeyPairSync } from "node:crypto";
import { createServer } from "node:http";

import Provider from "oidc-provider";

const { base, secret, resource } = JSON.parse(process.env.PEER);
const key = generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey.export({ format: "jwk" });
const api = { audience: resource, scope: "api", accessTokenFormat: "jwt", jwt: { sign: { alg: "ES256" } } };
const app = { client_id: "app", client_secret: secret, grant_types: ["client_credentials"], response_types: [], id_token_signed_response_alg: "ES256" };

const provider = new Provider(base, {
  clients: [app],
  jwks: { keys: [key] },
  ttl: { ClientCredentials: 900 },
  features: { clientCredentials: { enabled: true }, devInteractions: { enabled: false }, resourceIndicators: { getResourceServerInfo: () => api } },
});
createServer({ keepAliveTimeout: 0 }, provider.callback()).listen(new URL(base).port, "127.0.0.1");
