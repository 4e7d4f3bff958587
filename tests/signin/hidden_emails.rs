//! An identity whose provider hides the email, in a browser that has an account already.

use crate::harness::*;

#[tokio::test]
async fn a_signed_in_browser_is_offered_to_connect_it() {
    let world = World::with("", "{apple}").await;
    let browser = world.signed_in("google", "Cleo").await;
    let id = browser.id().await;
    let offer = browser.sign_in("apple", "Cleo").await;
    assert_has(&offer.text(), "signed in as cleo@example.org");
    assert_eq!(offer.click("Connect Apple to this account").await.claims()["sub"], id);
    assert_eq!(world.browser().sign_in("apple", "Cleo").await.claims()["sub"], id);
}

#[tokio::test]
async fn an_old_or_ended_session_must_sign_in_before_it_is_connected() {
    for signs_out in [true, false] {
        let world = World::with("", "{apple}").await;
        let browser = world.signed_in("google", "Cleo").await;
        let id = browser.id().await;
        world.clock.advance(6 * MINUTE);
        if signs_out {
            browser.log_out().await;
        }
        let offer = browser.sign_in("apple", "Cleo").await;
        assert_eq!(offer.text().contains("cleo@example.org"), !signs_out);
        let login = offer.click("Apple").await;
        assert_eq!(world.count("identities").await, 1);
        let offer = login.expect_at("/login").click("Google").await.choose("Cleo").await;
        assert_eq!(offer.click("Connect Apple to this account").await.claims()["sub"], id);
    }
}

#[tokio::test]
async fn a_new_browser_is_not_asked_and_the_offer_can_be_declined() {
    let world = World::with("", "{apple}").await;
    let browser = world.signed_in("apple", "Cleo").await;
    let first = browser.id().await;
    let offer = browser
        .challenge("apple")
        .await
        .choose_other(&[("email", ADA), ("workspace", "off")])
        .await
        .click("Continue")
        .await;
    assert_ne!(offer.click("Make a new account").await.claims()["sub"], first);
}

#[tokio::test]
async fn a_new_account_is_not_offered_where_it_would_be_refused() {
    let world = World::with("accounts.allowed_domains = ['example.com']", "{apple}").await;
    let offer = world.signed_in("google", "Ada").await.sign_in("apple", "Cleo").await;
    assert_eq!(offer.select("button"), ["Connect Apple to this account"]);
}
