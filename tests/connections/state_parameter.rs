//! The `state` and `iss` of a provider's callback. A state is single-use, and bound to one browser
//! and provider.

use braid::crypto::fingerprint;
use futures_util::future::join_all;

use crate::harness::*;

#[tokio::test]
async fn another_browser_can_neither_use_nor_consume_a_state() {
    let world = World::start().await;
    let browser = world.browser();
    let other = world.browser();
    let callback = browser.callback_url("google", "Ada").await;
    other.challenge("google").await;
    other.get(&callback).await.expect_login_error("expired");
    assert_eq!((other.me().await, world.count("users").await), (json!(null), 0));
    browser.get(&callback).await.token();
}

#[tokio::test(flavor = "multi_thread")]
async fn of_fifty_concurrent_callbacks_with_one_state_one_reaches_the_provider() {
    let (stub, world) = Stub::as_oauth2("oauth2", "").await;
    stub.respond("/me", StubResponse::ok(json!({ "id": 1 })));
    let browser = world.browser();
    let authorize_url = browser.without_redirects().challenge("stub").await.location();
    let copies: Vec<_> = (0..50).map(|_| browser.copy()).collect();
    let pages = join_all(copies.iter().map(|copy| Stub::callback(copy, &authorize_url, ""))).await;
    assert_eq!(pages.iter().filter(|page| page.is_at_app()).count(), 50);
    assert_eq!(world.count("sessions").await, 1);
    assert_eq!(stub.requests_to("/token").len(), 1);
}

#[tokio::test]
async fn a_state_works_only_at_the_provider_it_was_made_for() {
    let (stub, world) = Stub::as_oauth2("oauth2", "").await;
    stub.respond("/me", StubResponse::ok(json!({ "id": 1 })));
    let browser = world.browser();
    let for_github = browser.without_redirects().challenge("github").await.location();
    Stub::callback(&browser, &for_github, "").await.expect_login_error("external_login_failed");
    assert_eq!(stub.requests_to("/token").len(), 0);
}

#[tokio::test]
async fn a_callback_with_parts_missing_or_doubled_fails_cleanly() {
    let world = World::start().await;
    let browser = world.browser();
    for (name, value, error) in [
        ("state", None, "external_login_failed"),
        ("state", Some("made.up"), "expired"),
        ("code", None, "external_login_failed"),
        ("code", Some("made-up"), "external_login_failed"),
        ("error", Some("temporarily_unavailable"), "external_login_failed"),
        ("iss", Some("https://other.example"), "external_login_failed"),
        ("iss", None, "external_login_failed"),
    ] {
        let callback = browser.callback_url("google", "Ada").await;
        browser.get(&with_param(&callback, name, value)).await.expect_login_error(error);
    }
    let doubled = format!("{}&code=another", browser.callback_url("google", "Ada").await);
    browser.get(&doubled).await.expect_login_error("external_login_failed");
    assert_eq!(world.count("users").await, 0);
}

#[tokio::test]
async fn iss_is_compared_when_sent_and_required_only_when_advertised() {
    let world = World::start().await;
    let browser = world.browser();
    let callback = browser.callback_url("github", "Ada").await;
    let wrong = with_param(&callback, "iss", Some("https://github.com/login/oauth/"));
    browser.get(&wrong).await.expect_login_error("external_login_failed");
    browser
        .get(&with_param(&browser.callback_url("github", "Ada").await, "iss", None))
        .await
        .token();
}

#[tokio::test]
async fn without_a_set_issuer_iss_must_be_on_the_providers_server() {
    let (stub, world) = Stub::as_oauth2("oauth2", "").await;
    stub.respond("/me", StubResponse::ok(json!({ "id": 1 })));
    for (issuer, is_accepted) in
        [("https://other.example".to_owned(), false), (format!("{}/oauth", stub.origin), true)]
    {
        let browser = world.browser();
        let authorize_url = browser.without_redirects().challenge("stub").await.location();
        let page = Stub::callback(&browser, &authorize_url, &format!("&iss={issuer}")).await;
        assert_eq!(page.is_at_app(), is_accepted, "{issuer}");
    }
}

#[tokio::test]
async fn a_form_post_callback_has_no_cookies_and_is_still_bound_to_the_browser() {
    let (stub, world) = Stub::as_oauth2("oauth2", "response_mode = 'form_post'").await;
    stub.respond("/me", StubResponse::ok(json!({ "id": 1 })));
    let browser = world.browser();
    let authorize_url = browser.without_redirects().challenge("stub").await.location();
    assert_eq!(param(&authorize_url, "response_mode").unwrap(), "form_post");
    let fields = [("code", "stub-code"), ("state", &param(&authorize_url, "state").unwrap())];
    let posted = world.browser().without_redirects().post("/api/auth/callback/stub", &fields).await;
    assert_eq!(posted.header("Set-Cookie"), "");
    world.browser().get(&posted.location()).await.expect_login_error("expired");
    browser.get(&posted.location()).await.token();
}

#[tokio::test]
async fn state_is_short_whatever_the_app_sent() {
    let world = World::with_apps("").await;
    world.reload("{google}\n{apple}");
    let app = world.app("server");
    for (provider, length) in [("google", 1), ("google", 200), ("google", 2000), ("apple", 200)] {
        let own_state = "s".repeat(length);
        let request = format!("provider={provider}&state={own_state}");
        let chooser = app.authorize(&world.browser(), &request).await;
        assert!(param(&chooser.url, "state").unwrap().len() <= 256, "{}", chooser.url);
        let back = chooser.choose("Ada").await;
        assert_eq!(param(&back.url, "state").unwrap(), own_state);
        app.redeem(&back).await.expect_tokens();
    }
}

#[tokio::test]
async fn a_short_state_still_leads_to_the_app_from_an_older_tab_and_after_a_day() {
    let world = World::with_apps("").await;
    let app = world.app("server");
    let browser = world.browser();
    let older = app.authorize(&browser, "provider=google&state=older").await;
    let newer = app.authorize(&browser, "provider=google&state=newer").await;
    assert_eq!(param(&older.choose("Ada").await.url, "state").unwrap(), "older");
    browser.log_out().await;
    world.clock.advance(DAY);
    let login = newer.choose("Ada").await;
    let back = login.expect_login_error("expired").click("Google").await.choose("Ada").await;
    assert_eq!(param(&back.url, "state").unwrap(), "newer");
    app.redeem(&back).await.expect_tokens();
}

#[tokio::test]
async fn a_long_ticket_outlasts_its_sign_in_only_within_its_networks_quota() {
    let world = World::with_apps("").await;
    let state = world.braid.state().await.unwrap();
    let keeps_ticket = async || {
        let chooser = world.app("web").authorize(&world.browser(), "provider=google").await;
        let key = format!("ticket:{}", fingerprint(&param(&chooser.url, "state").unwrap()));
        assert!(state.get(&key).await.unwrap().is_some());
        chooser.choose("Ada").await.authorization_code().unwrap();
        state.get(&key).await.unwrap().is_some()
    };
    assert!(keeps_ticket().await);
    for _ in 0..600 {
        state.count(&format!("spent-requests:{}", fingerprint("127.0.0.1")), DAY).await.unwrap();
    }
    assert!(!keeps_ticket().await);
}
