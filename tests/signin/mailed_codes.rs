//! Signing in, or verifying an email, with a one-time code sent by mail.

use crate::harness::*;

async fn ask_for_code(browser: &Browser, email: &str) -> Page {
    browser
        .get("/login?app=web")
        .await
        .click("Email me a code")
        .await
        .submit("Email me a code", &[("email", email)])
        .await
}

fn other_than(code: &str) -> &'static str {
    if code == "000000" { "000001" } else { "000000" }
}

#[tokio::test]
async fn signing_in_by_code_is_off_by_default() {
    let world = World::with_mail("").await;
    let browser = world.browser();
    let login = browser.get("/login").await;
    assert!(!login.text().contains("code"));
    browser.get("/login/code").await.expect(404);
    let token = login.form_token();
    browser.post("/login/code", &[("form_token", &token), ("email", ADA)]).await.expect(404);
}

#[tokio::test]
async fn a_code_makes_an_account_or_finds_it_and_stores_no_identity() {
    let world =
        World::with_mail("accounts.mailed_code = true\nlinking.missing_email = 'allow'").await;
    let ada = world.signed_in("google", "Ada").await.me().await;
    for email in [ADA, "new@example.com"] {
        let page = ask_for_code(&world.browser(), email).await;
        let code = world.mail("code").await.code();
        let claims = page.enter_code(&format!(" {} {}", &code[..3], &code[3..])).await.claims();
        assert_eq!(
            (claims["sub"] == ada["id"], &claims["email"], &claims["amr"]),
            (email == ADA, &json!(email), &json!(["email"]))
        );
    }
    assert_eq!((world.count("users").await, world.count("identities").await), (2, 1));
}

#[tokio::test]
async fn a_code_does_not_open_an_account_that_never_verified_the_email() {
    let world = World::with_mail("accounts.mailed_code = true").await;
    world.signed_in("facebook", "Ada").await;
    let page = ask_for_code(&world.browser(), ADA).await;
    page.enter_code(&world.mail("code").await.code()).await.expect_at("/link/prove");
}

#[tokio::test]
async fn a_provider_without_an_email_leads_to_a_mailed_code_and_a_new_link_decision() {
    let world = World::with_mail("").await;
    let ada = world.registered("Ada@example.com").await.me().await;
    let mut pages = Vec::new();
    for (provider, email) in [("facebook", ADA), ("github", "noor@example.com")] {
        let prompt_page = world.browser().sign_in(provider, "Noor").await;
        let mistyped = prompt_page
            .expect_at("/link/email")
            .submit("Email me a code", &[("email", "noor")])
            .await;
        let sent = mistyped.expect(400).submit("Email me a code", &[("email", email)]).await;
        pages.push(sent.text().replace(email, ""));
        let claims = sent.enter_code(&world.mail("code").await.code()).await.claims();
        assert_eq!(
            (claims["sub"] == ada["id"], &claims["email_standing"]),
            (email == ADA, &json!("verified"))
        );
    }
    assert_eq!(pages[0], pages[1], "the page must not show whether the address has an account");
}

#[tokio::test]
async fn a_mailed_code_is_bound_to_its_browser_attempt_and_email() {
    let world = World::with_mail("accounts.mailed_code = true").await;
    let browser = world.browser();
    let page = ask_for_code(&browser, "own@example.com").await;
    let code = world.mail("code").await.code();
    for elsewhere in [
        ask_for_code(&world.browser(), "own@example.com").await,
        ask_for_code(&browser, "own@example.com").await,
    ] {
        elsewhere.enter_code(&code).await.expect(400);
    }
    world.browser().get(&page.url).await.expect_login_error("expired");
    let switched = page.submit("Send a new code", &[("email", ADA)]).await;
    switched.enter_code(&code).await.expect(400);
    assert_eq!(world.count("users").await, 0);
}

#[tokio::test]
async fn five_tries_count_per_email_across_resends_and_browsers() {
    let world = World::with_mail("accounts.mailed_code = true\nrate_limits.enabled = false").await;
    let mut page = ask_for_code(&world.browser(), ADA).await;
    for _ in 0..4 {
        page.enter_code(other_than(&world.mail("code").await.code())).await.expect(400);
        page = page.click("Send a new code").await;
    }
    let code = world.mail("code").await.code();
    page.enter_code(other_than(&code)).await.expect(429);
    page.enter_code(&code).await.expect(429);
    ask_for_code(&world.browser(), "ADA@example.com").await.expect(429);
    assert_eq!(world.count("users").await, 0);
}

#[tokio::test]
async fn a_code_lasts_as_long_as_its_sign_in() {
    let world = World::with_mail("accounts.mailed_code = true").await;
    let page = ask_for_code(&world.browser(), ADA).await;
    let code = world.mail("code").await.code();
    world.clock.advance(15 * MINUTE);
    page.enter_code(&code).await.expect_login_error("expired");
}

#[tokio::test]
async fn closed_sign_up_holds_for_codes() {
    let world = World::with_mail("accounts = { mailed_code = true, signup = 'closed' }").await;
    let page = ask_for_code(&world.browser(), ADA).await;
    page.enter_code(&world.mail("code").await.code()).await.expect_login_error("signup_closed");
}

#[tokio::test]
async fn failed_tries_at_a_mailed_code_survive_a_loss_of_the_state_store() {
    // With no Redis, a restart loses all that an eviction could.
    let backend = Backend::without_redis().await;
    let settings =
        "mail = { url = 'file://outbox', from = 'a@braid.test' }\naccounts.mailed_code = true";
    let mut world = World::on(backend, Folder::new(), TestClock::default(), settings, "").await;
    let ask = async |world: &World| {
        let form = world.browser().get("/login/code?app=web").await;
        let page = form.submit("Email me a code", &[("email", ADA)]).await;
        (page, world.mail("code").await.code())
    };
    let (page, _) = ask(&world).await;
    for _ in 0..5 {
        page.enter_code("wrong").await;
    }
    world.restart().await;
    ask_for_code(&world.browser(), ADA).await.expect(429);

    world.clock.advance(15 * MINUTE);
    let (page, code) = ask(&world).await;
    page.enter_code(&code).await.token();
}
