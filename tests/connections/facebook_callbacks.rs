//! Facebook's deauthorize and data-deletion callbacks.

use aws_lc_rs::hmac;
use base64::prelude::{BASE64_URL_SAFE, Engine};
use braid::support::Clock;

use crate::harness::*;

const ADAS_SUBJECT: &str = "10155550001";

fn signed_request(world: &World, secret: &str) -> String {
    let claims = json!({ "algorithm": "HMAC-SHA256", "issued_at": world.clock.now().seconds(), "user_id": ADAS_SUBJECT });
    let payload = BASE64_URL_SAFE.encode(claims.to_string());
    let signature =
        hmac::sign(&hmac::Key::new(hmac::HMAC_SHA256, secret.as_bytes()), payload.as_bytes());
    format!("{}.{payload}", BASE64_URL_SAFE.encode(signature))
}

async fn post(world: &World, route: &str, request: &str) -> Page {
    world.browser().post(&format!("/api/auth/{route}"), &[("signed_request", request)]).await
}

async fn post_signed(world: &World, route: &str) -> Page {
    post(world, route, &signed_request(world, "sandbox-facebook-secret")).await
}

#[tokio::test]
async fn only_a_valid_signed_request_is_acted_on() {
    let (_stub, world) = Stub::as_oauth2("facebook", "").await;
    let browser = world.signed_in("facebook", "Ada").await;
    for route in ["deauthorize", "data-deletion"] {
        for wrong in [signed_request(&world, "another secret"), String::new(), ".".into()] {
            post(&world, &format!("{route}/facebook"), &wrong)
                .await
                .expect_problem(400, "invalid_request");
        }
        post(&world, &format!("{route}/github"), &signed_request(&world, "sandbox-github-secret"))
            .await
            .expect(404);
        // A valid request from another Facebook app must not affect this app's user with the same
        // id.
        post(&world, &format!("{route}/stub"), &signed_request(&world, "example-app-secret"))
            .await
            .expect(200);
    }
    assert_ne!(browser.me().await, json!(null));
}

#[tokio::test]
async fn deauthorizing_ends_its_sessions_and_keeps_the_link() {
    let world = World::with("", "{facebook}store_tokens = true\n").await;
    let by_facebook = world.signed_in("facebook", "Ada").await;
    let id = by_facebook.me().await["id"].clone();
    by_facebook
        .get("/account/connect/google")
        .await
        .click("Continue with")
        .await
        .choose("Ada")
        .await;
    let by_google = world.signed_in("google", "Ada").await;
    post_signed(&world, "deauthorize/facebook").await.expect(200);
    assert_eq!((by_facebook.me().await, world.count("provider_tokens").await), (json!(null), 0));
    assert_eq!(
        [
            &by_google.me().await["id"],
            &by_facebook.sign_in("facebook", "Ada").await.claims()["sub"]
        ],
        [&id; 2]
    );
}

#[tokio::test]
async fn data_deletion_deletes_an_account_that_has_only_this_link_and_a_replay_deletes_nothing() {
    let world = World::start().await;
    world.signed_in("facebook", "Ada").await;
    let request = signed_request(&world, "sandbox-facebook-secret");
    let response = post(&world, "data-deletion/facebook", &request).await.expect(200).json();
    assert_eq!(world.count("users").await, 0);
    let url = response["url"].as_str().unwrap();
    let code = response["confirmation_code"].as_str().unwrap();
    assert!(code.chars().all(|c| c.is_ascii_alphanumeric()));
    assert_has(&world.browser().get(url).await.expect(200).text(), code);
    world.browser().get(&format!("{url}0")).await.expect(404);

    world.clock.advance(2 * MINUTE);
    world.signed_in("facebook", "Ada").await;
    post(&world, "data-deletion/facebook", &request).await.expect(200);
    assert_eq!(world.count("users").await, 1);
}

#[tokio::test]
async fn data_deletion_removes_only_the_link_from_an_account_with_other_sign_in_methods() {
    let world = World::with_mail("").await;
    let browser = world.registered(ADA).await;
    browser
        .sign_in("facebook", "Ada")
        .await
        .submit("Confirm with password", &[("password", PASSWORD)])
        .await
        .token();
    post_signed(&world, "data-deletion/facebook").await.expect(200);
    assert_eq!(browser.me().await, json!(null));
    browser.log_in(ADA, PASSWORD).await.token();
    assert_eq!(browser.me().await["identities"], json!([]));
    assert!(!browser.get("/account/export").await.body.contains(ADAS_SUBJECT));
}

#[tokio::test]
async fn data_deletion_keeps_a_disabled_user_disabled() {
    let world = World::start().await;
    world.signed_in("facebook", "Ada").await;
    world.set_disabled(true).await;
    post_signed(&world, "data-deletion/facebook").await.expect(200);
    assert!(!world.sql("SELECT CAST(profile AS TEXT) FROM identities").await[0].contains("Ada"));
    world.browser().sign_in("facebook", "Ada").await.expect_login_error("locked_out");
}

#[tokio::test]
async fn deauthorizing_ends_a_devices_grant_even_after_the_browser_has_signed_out() {
    for has_polled in [true, false] {
        let world = World::with_apps("").await;
        let browser = world.signed_in("facebook", "Ada").await;
        let tv = world.app("tv");
        let codes = tv.authorize_device().await;
        browser.get(codes.get("verification_uri_complete")).await.click("Allow").await;
        let tokens = if has_polled { Some(tv.poll(&codes).await.expect_tokens()) } else { None };
        browser.get("/account").await.click("Sign out").await;
        post_signed(&world, "deauthorize/facebook").await.expect(200);
        match tokens {
            Some(tokens) => tv.expect_revoked(&tokens).await,
            None => tv.poll(&codes).await.expect_oauth_error(400, "invalid_grant"),
        }
    }
}

/// Returns the status link that Facebook is given.
pub async fn request_deletion(world: &World) -> String {
    post_signed(world, "data-deletion/facebook").await.expect(200).json()["url"]
        .as_str()
        .unwrap()
        .into()
}
