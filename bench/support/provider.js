// An OpenID provider inside the driver, so that its CPU is nobody's. It insists on PKCE and a nonce.
import assert from "node:assert/strict";
import { createHash, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

import { SignJWT, exportJWK, generateKeyPair } from "jose";

export const emailOf = (user) => `user${user}@example${user % 100}.test`;
export const challengeOf = (verifier) => createHash("sha256").update(verifier).digest("base64url");

export async function startProvider() {
  const [{ privateKey, publicKey }, approvals] = [await generateKeyPair("RS256"), new Map()];
  const routes = {
    "/.well-known/openid-configuration": () => ({
      issuer,
      authorization_endpoint: `${issuer}/authorize`,
      token_endpoint: `${issuer}/token`,
      jwks_uri: `${issuer}/keys`,
      response_types_supported: ["code"],
      subject_types_supported: ["public"],
      id_token_signing_alg_values_supported: ["RS256"],
      code_challenge_methods_supported: ["S256"],
    }),
    "/keys": async () => ({ keys: [{ ...(await exportJWK(publicKey)), kid: "1", alg: "RS256", use: "sig" }] }),
    async "/token"(form) {
      const { user, asked } = approvals.get(form.get("code"));
      approvals.delete(form.get("code"));
      assert.equal(challengeOf(form.get("code_verifier")), asked.get("code_challenge"));
      const claims = { iss: issuer, aud: asked.get("client_id"), nonce: asked.get("nonce"), sub: `u${user}`, email: emailOf(user), email_verified: true, name: `User ${user}` };
      const id_token = await new SignJWT(claims).setProtectedHeader({ alg: "RS256", kid: "1" }).setIssuedAt().setExpirationTime("1h").sign(privateKey);
      return { id_token, access_token: randomUUID(), token_type: "Bearer", expires_in: 3600 };
    },
  };
  const server = createServer({ keepAliveTimeout: 0 }, async (request, response) => {
    const body = await routes[request.url](new URLSearchParams(await text(request)));
    response.setHeader("content-type", "application/json").end(JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const issuer = `http://127.0.0.1:${server.address().port}`;

  /** The person agrees at `url`. Gives the callback that their browser is sent to. */
  function approve(url, user) {
    const [asked, code] = [new URL(url).searchParams, randomUUID()];
    assert.ok(url.startsWith(`${issuer}/authorize`) && asked.get("nonce"), url);
    approvals.set(code, { user, asked });
    return `${asked.get("redirect_uri")}?${new URLSearchParams({ code, state: asked.get("state") })}`;
  }
  return { issuer, approve };
}
