//! What real browsers do: tabs, Back, reload, giving up and coming back late.

use crate::harness::*;

#[tokio::test]
async fn two_tabs_both_finish_each_at_its_own_destination() {
    let world = World::start().await;
    let browser = world.browser();
    let first = browser.get("/api/auth/challenge/google?app=web&state=first").await;
    let second = browser.get("/api/auth/challenge/github?app=web&state=second").await;
    let second = second.choose("Ada").await;
    let first = first.choose("Ada").await;
    for (page, state) in [(first, "first"), (second, "second")] {
        assert_eq!(param(&page.url, "state").unwrap(), state);
        assert_eq!(world.browser().bearer(&page.token()).me().await["email"], "ada@example.com");
    }
}

#[tokio::test]
async fn tabs_that_start_before_either_has_a_cookie_both_finish() {
    let world = World::start().await;
    let browser = world.browser();
    let tab = world.browser();
    let callbacks =
        [browser.callback_url("google", "Ada").await, tab.callback_url("google", "Ada").await];
    browser.adopt_cookies_of(&tab);
    for callback in callbacks {
        browser.get(&callback).await.token();
    }
}

#[tokio::test]
async fn back_or_reload_on_the_callback_keeps_the_user_signed_in() {
    let world = World::start().await;
    let browser = world.browser();
    let chooser = browser.challenge("google").await;
    let callback = chooser.without_redirects().choose("Ada").await.location();
    let sub = browser.get(&callback).await.claims()["sub"].clone();
    assert_eq!(browser.get(&callback).await.claims()["sub"], sub);
    world.clock.advance(11 * MINUTE);
    assert_eq!(chooser.click("Cancel").await.claims()["sub"], sub);
    assert_eq!((world.count("users").await, world.count("sessions").await), (1, 1));
}

#[tokio::test]
async fn back_on_a_finished_proof_goes_on_to_the_app() {
    let world = World::start().await;
    world.signed_in("google", "Ada").await;
    let proof = world.browser().sign_in("facebook", "Ada").await;
    let sub = proof.click("Continue with Google").await.choose("Ada").await.claims()["sub"].clone();
    assert_eq!(proof.click("Continue with Google").await.claims()["sub"], sub);
}

async fn assert_still_ends_at_the_app(login: &Page) {
    let done = login.click("Sign in with GitHub").await.choose("Ada").await;
    assert_eq!(done.claims()["aud"], "web");
    assert_eq!(param(&done.url, "state").unwrap(), "s1");
}

#[tokio::test]
async fn a_cancelled_sign_in_offers_a_retry_and_a_link_back_to_the_app() {
    let world = World::start().await;
    for provider in ["google", "github", "facebook"] {
        let login = world.browser().sign_in(provider, "Cancel").await;
        assert_has(&login.expect_login_error("access_denied").text(), "cancelled");
        assert_eq!(
            login.click("Back to web").await.url,
            format!("{APP}#error=access_denied&state=s1")
        );
        assert_still_ends_at_the_app(&login).await;
    }
}

#[tokio::test]
async fn an_expired_sign_in_still_ends_at_the_app() {
    let world = World::start().await;
    let in_time = world.browser().challenge("google").await;
    let late = world.browser().challenge("google").await;
    world.clock.advance(15 * MINUTE - SECOND);
    in_time.choose("Bruno").await.token();
    world.clock.advance(SECOND);
    assert_still_ends_at_the_app(late.choose("Ada").await.expect_login_error("expired")).await;
}

#[tokio::test]
async fn an_expired_proof_page_still_ends_at_the_app() {
    let world = World::start().await;
    world.signed_in("google", "Ada").await;
    let proof = world.browser().sign_in("facebook", "Ada").await;
    world.clock.advance(DAY);
    assert_still_ends_at_the_app(
        proof.click("Continue with Google").await.expect_login_error("expired"),
    )
    .await;
}

#[tokio::test]
async fn an_older_session_does_not_pass_for_a_sign_in_that_expired() {
    let world = World::start().await;
    let browser = world.signed_in("google", "Ada").await;
    world.clock.advance(MINUTE);
    let chooser = browser.challenge("google").await;
    world.clock.advance(DAY);
    assert_has(
        &chooser.choose("Bruno").await.expect_login_error("expired").text(),
        "signed in as Ada Marsh",
    );
}

#[tokio::test]
async fn facebooks_fragment_does_not_reach_the_destination() {
    let world = World::start().await;
    for (provider, ending) in [("facebook", "/done#"), ("google", "/done")] {
        let browser = world.browser();
        let chooser = browser.get(&format!("/api/auth/challenge/{provider}?returnUrl=/done")).await;
        let callback =
            chooser.without_redirects().choose(&format!("{provider}@example.com")).await.location();
        assert_eq!(callback.ends_with("#_=_"), provider == "facebook");
        assert_eq!(
            browser.without_redirects().get(&callback).await.location(),
            format!("{BRAID}{ending}")
        );
    }
}
