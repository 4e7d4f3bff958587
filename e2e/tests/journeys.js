// Whole journeys in Chromium, with mail through a real SMTP server. Every page is checked with axe-core.
import assert from "node:assert/strict";
import { test } from "node:test";

import { decodeJwt } from "jose";

import { command, demo, folderWith, sandbox, serveIn, site } from "../support/braid.js";
import { inspect, openTab, press, submit } from "../support/browser.js";
import { codeIn, linkIn, mailpit } from "../support/mailpit.js";
import { eventually } from "../support/programs.js";

const PASSWORD = "purple heron tuesday";

async function setUp(t, more = "") {
  const mail = await mailpit(t);
  const app = `http://localhost:${await site(t, () => "<title>App</title>")}/`;
  const settings = `server.listen = "127.0.0.1:0"
    apps.web = { name = "Acme", redirect_uris = ["${app}"] }
    mail = { url = "smtp://127.0.0.1:${mail.port}", from = "no-reply@example.com" }
    ${more}`;
  const folder = folderWith({ "braid.toml": settings, "providers.toml": await sandbox(t) });
  const braid = await serveIn(t, folder);
  const page = await openTab(t);
  return {
    mail,
    braid,
    folder,
    page,
    async startAfresh() {
      await page.context().clearCookies();
      await page.goto(`${braid}/account/token?app=web`);
    },
    async sub() {
      await page.waitForURL(`${app}#*`);
      return decodeJwt(new URLSearchParams(new URL(page.url()).hash.slice(1)).get("token")).sub;
    },
  };
}

async function inspectMail(page, mail, name) {
  const tab = await page.context().newPage();
  await tab.setContent(mail.HTML);
  await inspect(tab, name);
  await tab.close();
}

test("password first, then Google", async (t) => {
  const { mail, braid, page, startAfresh, sub } = await setUp(t);
  await startAfresh();
  await inspect(page, "login-password");
  await press(page, "Create an account");
  await page.getByText("Add a username").click();
  await submit(page, "Create account", { email: "ada@example.com", password: "password", name: "Ada Marsh", username: "ada m" });
  await inspect(page, "register-errors");
  await submit(page, "Create account", { password: PASSWORD, username: "ada", address: "1 Quay Street\nBristol" });
  await inspect(page, "mail-sent");

  const confirmation = await mail.waitFor("Confirm your email");
  await inspectMail(page, confirmation, "mail-confirm");
  await page.context().clearCookies();
  await page.goto(linkIn(confirmation));
  await inspect(page, "confirm");
  await submit(page, "Confirm my address", { password: PASSWORD });
  const ada = await sub();

  await startAfresh();
  await press(page, "Sign in with Google");
  await press(page, "Ada Marsh");
  assert.equal(await sub(), ada);

  await startAfresh();
  await press(page, "Sign in with Facebook");
  await press(page, "Ada Marsh");
  await inspect(page, "prove-password");
  await submit(page, "Confirm with password", { password: PASSWORD });
  assert.equal(await sub(), ada);

  await page.goto(linkIn(await mail.waitFor("Google was connected")));
  await inspect(page, "account");
  for (const route of ["profile", "email", "password", "delete", "connect/github"]) {
    await page.goto(`${braid}/account/${route}`);
    await inspect(page, `account-${route.split("/")[0]}`);
  }
  await page.goto(`${braid}/login?fresh=1`);
  await inspect(page, "login-afresh");

  await startAfresh();
  await submit(page, "Sign in with password", { email: "ada", password: "not the password" });
  await inspect(page, "login-wrong");
  await press(page, "Forgot your password");
  await inspect(page, "forgot");
  await submit(page, "Send the link", { email: "ada@example.com" });
  await page.goto(linkIn(await mail.waitFor("Reset your")));
  await inspect(page, "reset");
  await submit(page, "Save password", { password: "quiet anvil orchard" });
  assert.equal(await sub(), ada);
});

test("Google first, then Facebook, under another brand", async (t) => {
  const brand = `branding = { name = "Acme", color = "#fbbf24", terms_url = "https://example.com/terms" }`;
  const { mail, page, startAfresh, sub } = await setUp(t, brand);
  await startAfresh();
  await press(page, "Sign in with Google");
  await press(page, "Ada Marsh");
  const ada = await sub();

  await startAfresh();
  await press(page, "Sign in with Facebook");
  await press(page, "Ada Marsh");
  await press(page, "Email me a code");
  await inspect(page, "prove-code");
  const code = await mail.waitFor("Your Acme code");
  await inspectMail(page, code, "mail-code");
  await submit(page, "Confirm the code", { code: codeIn(code) });
  assert.equal(await sub(), ada);
});

test("no address, another address, someone else's account, and an admin's link", async (t) => {
  const { mail, braid, folder, page, startAfresh, sub } = await setUp(t);
  const arrive = async (provider, person) => {
    await startAfresh();
    await press(page, `Sign in with ${provider}`);
    await press(page, person);
  };
  await arrive("Facebook", "Noor Haddad");
  await inspect(page, "ask-email");
  await submit(page, "Email me a code", { email: "bruno.1@example.net" });
  await inspect(page, "ask-email-code");
  await submit(page, "Confirm the code", { code: codeIn(await mail.waitFor("code")) });
  const first = await sub();

  await arrive("GitHub", "Bruno Díaz");
  await inspect(page, "offer");
  await press(page, "Use that account");
  assert.equal(await sub(), first);

  await arrive("Facebook", "Mallory Finch");
  const mallory = await sub();
  await arrive("Google", "Ada Marsh");
  await inspect(page, "prove-disown");
  await press(page, "This is not my account");
  assert.notEqual(await sub(), mallory);

  // The command picks a free port of its own, so only the link's path is this server's.
  const link = new URL(command(folder, ["user", "login-link", first]).stdout);
  await page.goto(braid + link.pathname + link.search);
  await inspect(page, "login-link");
});

test("the demo shows its outbox as a page", async (t) => {
  const url = await demo(t);
  const page = await openTab(t);
  await page.goto(url);
  await press(page, "Use a password");
  await press(page, "Create an account");
  await submit(page, "Create account", { email: "new@example.com", password: PASSWORD });
  const [mailbox] = await Promise.all([page.context().waitForEvent("page"), press(page, "Demo mailbox")]);
  await eventually(async () => (await mailbox.reload()) && mailbox.locator("article").count());
  await inspect(mailbox, "demo-mailbox");
  await press(mailbox, "/account/confirm");
  await press(mailbox, "Confirm my address");
  assert.equal(await mailbox.locator("#claim-email").textContent(), "new@example.com");
});
