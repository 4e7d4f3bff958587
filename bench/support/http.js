// A client that keeps connections and cookies, and reaches only loopback.
import assert from "node:assert/strict";
import { Agent, request } from "node:http";
import { text } from "node:stream/consumers";

export const agent = new Agent({ keepAlive: true, maxFreeSockets: 1024 });

/** `jar` is a Map of cookies. It resolves with the answer, which must have one of `statuses`. */
export async function send(url, { jar, json, form, headers = {}, statuses = [200] } = {}) {
  assert.equal(new URL(url).hostname, "127.0.0.1");
  const body = json ? JSON.stringify(json) : form && String(new URLSearchParams(form));
  const sent = {
    ...(body && { "content-type": json ? "application/json" : "application/x-www-form-urlencoded" }),
    ...(jar?.size && { cookie: Array.from(jar, (pair) => pair.join("=")).join("; ") }),
    ...headers,
  };
  const answer = await new Promise((resolve, reject) => {
    request(url, { agent, headers: sent, method: body ? "POST" : "GET", signal: AbortSignal.timeout(60_000) }, resolve).on("error", reject).end(body);
  });
  for (const cookie of answer.headers["set-cookie"] ?? []) {
    const [, name, value] = /^(.*?)=([^;]*)/.exec(cookie);
    if (value && !/max-age=0|1970/i.test(cookie)) jar?.set(name, value);
    else jar?.delete(name);
  }
  const content = await text(answer);
  assert.ok(statuses.includes(answer.statusCode), `${answer.statusCode} from ${new URL(url).pathname}: ${content.slice(0, 200)}`);
  return { status: answer.statusCode, headers: answer.headers, content };
}

export const getJson = async (url, options) => JSON.parse((await send(url, options)).content);

/** Resolves with where the answer redirects to. */
export async function follow(url, options) {
  return new URL((await send(url, { ...options, statuses: [302, 303] })).headers.location, url).href;
}

export const asClient = (id, secret) => ({ authorization: `Basic ${btoa(`${id}:${secret}`)}` });
