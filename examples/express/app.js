// A site that signs people in on the server, and an API that checks Braid's access tokens.
import { randomBytes } from "node:crypto";

import express from "express";
import openid from "express-openid-connect";
import { createRemoteJWKSet, jwtVerify } from "jose";

const { BRAID_URL = "http://localhost:8000", PORT = "4000" } = process.env;
const app = express();

const keys = createRemoteJWKSet(new URL(`${BRAID_URL}/.well-known/jwks.json`));
const expected = { issuer: BRAID_URL, audience: "https://orders.example.com", typ: "at+jwt" };

app.get("/api/orders", async (request, response) => {
  const token = request.get("Authorization")?.replace(/^Bearer /i, "");
  const claims = await jwtVerify(token, keys, expected).then(({ payload }) => payload, () => null);
  if (!claims) return response.set("WWW-Authenticate", "Bearer").sendStatus(401);
  if (!claims.scope?.split(" ").includes("orders:read")) return response.sendStatus(403);
  response.json({ customer: claims.sub, orders: [] });
});

// Adds /login, /callback and /logout, and asks for a sign-in on every route after it.
app.use(openid.auth({
  issuerBaseURL: BRAID_URL,
  baseURL: `http://localhost:${PORT}`,
  clientID: "express",
  clientSecret: "an example; make your own with openssl rand -hex 32",
  secret: randomBytes(32).toString("hex"), // seals this site's own cookie; keep it fixed in production
  authorizationParams: { response_type: "code", scope: "openid profile email" },
  idpLogout: true,
}));

app.get("/", (request, response) => {
  response.type("text").send(`Signed in as ${request.oidc.user.email}. Go to /logout to sign out.`);
});

app.listen(Number(PORT), "127.0.0.1", () => console.log(`Open http://localhost:${PORT}`));
