//! The authorization code grant (RFC 6749, section 4.1).

use braid::crypto::fingerprint;
use braid::support::Clock;
use futures_util::future::join_all;
use jsonwebtoken::Algorithm;

use super::support::ada_signed_in;
use crate::harness::*;

#[tokio::test]
async fn the_code_flow_gives_exactly_these_tokens_and_claims() {
    let world = World::with_apps("apps.web.name = 'Acme'").await;
    let browser = world.browser();
    let web = world.app("web");
    let login = web.authorize(&browser, "").await;
    assert_has(&login.expect_at("/login").text(), "Back to Acme");
    let redirect = login.click("Google").await.choose("Ada").await;
    assert_eq!(param(&redirect.url, "state").unwrap(), "s1");
    let response = web.redeem(&redirect).await;
    assert_eq!(
        ["Cache-Control", "Pragma", "Set-Cookie"].map(|name| response.header(name)),
        ["no-store", "no-cache", ""]
    );
    let tokens = response.expect_tokens();
    let now = world.clock.now().seconds();
    assert_eq!((tokens.get("token_type"), &tokens.0["expires_in"]), ("Bearer", &json!(900)));
    let access = verify_jwt(&world, tokens.access_token(), "at+jwt", Algorithm::ES256, "web").await;
    assert_eq!(access["scope"], tokens.get("scope"));
    let person = json!({
        "sub": browser.me().await["id"], "roles": ["user"], "name": "Ada Marsh", "nickname": "ada",
        "email": ADA, "email_verified": true, "email_standing": "verified", "updated_at": now,
    });
    assert_eq!(web.userinfo(&tokens).await.json(), person);
    let mut expected = json!({
        "iss": BRAID, "aud": "web", "iat": now, "exp": now + 900, "nonce": "n1",
        "sid": access["sid"], "auth_time": now, "amr": ["fed"], "idp": "google",
    });
    expected.as_object_mut().unwrap().extend(person.as_object().unwrap().clone());
    assert_eq!(
        verify_jwt(&world, tokens.get("id_token"), "JWT", Algorithm::RS256, "web").await,
        expected
    );
}

#[tokio::test]
async fn reusing_an_authorization_code_revokes_its_tokens() {
    let (world, browser, web) = ada_signed_in("").await;
    for wait in [SECOND, DAY] {
        let redirect = web.authorize(&browser, "").await;
        let other = web.tokens(&browser, "").await;
        let first = web.redeem(&redirect).await.expect_tokens();
        world.clock.advance(wait);
        let renewed = web.refresh(&first).await.expect_tokens();
        for _ in 0..2 {
            web.redeem(&redirect).await.expect_oauth_error(400, "invalid_grant");
        }
        web.expect_revoked(&renewed).await;
        web.refresh(&other).await.expect_tokens();
    }
}

#[tokio::test]
async fn of_fifty_concurrent_redemptions_one_succeeds_and_its_tokens_are_revoked() {
    let (_world, browser, web) = ada_signed_in("").await;
    let redirect = web.authorize(&browser, "").await;
    let mut responses = join_all((0..50).map(|_| web.redeem(&redirect))).await;
    responses.retain(|response| response.status != 400);
    assert_eq!(responses.len(), 1);
    web.expect_revoked(&responses[0].expect_tokens()).await;
}

#[tokio::test]
async fn logout_invalidates_an_unredeemed_authorization_code() {
    let (_world, browser, web) = ada_signed_in("").await;
    let redirect = web.authorize(&browser, "").await;
    browser.log_out().await.expect(204);
    web.redeem(&redirect).await.expect_oauth_error(400, "invalid_grant");
}

#[tokio::test]
async fn a_redeemed_code_leaves_the_state_store() {
    let (world, browser, web) = ada_signed_in("").await;
    let state = world.braid.state().await.unwrap();
    let redirect = web.authorize(&browser, "").await;
    let code = redirect.authorization_code().unwrap();
    let key = format!("code:{}", fingerprint(&format!("web\n{CHALLENGE}\n{code}")));
    let stored = state.get(&key).await.unwrap().unwrap();
    let tokens = web.redeem(&redirect).await.expect_tokens();
    assert_eq!(state.get(&key).await.unwrap(), None);

    // Had it stayed, a second use would revoke the grant even if that request has another fault.
    state.put(&key, &stored, DAY).await.unwrap();
    let without_redirect_uri = [("code", code.as_str()), ("code_verifier", VERIFIER)];
    let refused = web.grant("authorization_code", &without_redirect_uri).await;
    refused.expect_oauth_error(400, "invalid_grant");
    web.expect_revoked(&tokens).await;
}

/// Signs Ada in for the app, and returns the callback's URL with its response.
async fn callback_for(app: &OAuthClient, browser: &Browser) -> (String, Page) {
    let chooser = app.authorize(browser, "provider=google").await;
    let callback = chooser.without_redirects().click("Ada").await.location();
    let response = browser.without_redirects().get(&callback).await;
    (callback, response)
}

#[tokio::test]
async fn a_callback_leads_straight_to_the_app_and_its_repeat_gets_another_code() {
    let world = World::with_apps("").await;
    let browser = world.browser();
    let web = world.app("web");
    let (callback, response) = callback_for(&web, &browser).await;
    assert!(response.location().starts_with(APP), "{}", response.location());
    let first = browser.get(&response.location()).await;
    let second = browser.get(&callback).await;
    assert_ne!(first.authorization_code(), second.authorization_code());
    for redirect in [first, second] {
        let tokens = web.redeem(&redirect).await.expect_tokens();
        web.userinfo(&tokens).await.expect(200);
    }
}

#[tokio::test]
async fn a_callback_skips_neither_consent_nor_a_policy() {
    let policy = "policies.staff.roles = ['staff']\napps.web.policy = 'staff'";
    let world = World::with_apps(policy).await;
    let browser = world.browser();
    let (_, response) = callback_for(&world.app("partner"), &browser).await;
    let consent = browser.get(&response.location()).await;
    consent.expect_at("/connect/authorize").click("Allow").await.authorization_code().unwrap();

    let browser = world.browser();
    let (_, response) = callback_for(&world.app("web"), &browser).await;
    let refused = browser.get(&response.location()).await;
    assert_eq!(refused.authorization_code(), Err("access_denied".into()));
    assert_eq!(browser.me().await["email"], ADA);
}
