//! "Trust this browser", which skips the second factor for a time.

use super::support::{SECOND_FACTOR, ada_with_totp, second_factor_page};
use crate::harness::*;

async fn trusted(browser: Browser, person: &str, authenticator: &Authenticator) -> Browser {
    let page = browser.sign_in("google", person).await;
    page.submit(
        "Confirm the code",
        &[("code", &authenticator.next_code()), ("trustBrowser", "on")],
    )
    .await
    .token();
    browser
}

#[tokio::test]
async fn trust_is_for_one_browser_one_account_and_a_set_time() {
    let (world, _, authenticator) = ada_with_totp("second_factor.trust_for = '7d'").await;
    let bruno = Authenticator::set_up(&world, &world.signed_in("google", "Bruno").await).await;
    assert_has(&second_factor_page(&world.browser()).await.text(), "Trust this browser for 7 days");
    let browser = trusted(world.browser(), "Ada", &authenticator).await;
    let copied_earlier = browser.copy();
    browser.sign_in("google", "Bruno").await.expect_at(SECOND_FACTOR);
    let browser = trusted(browser, "Bruno", &bruno).await;
    copied_earlier.sign_in("google", "Bruno").await.expect_at(SECOND_FACTOR);

    world.clock.advance(6 * DAY);
    assert_eq!(browser.sign_in("google", "Ada").await.claims()["amr"], json!(["fed"]));
    for sensitive in ["/account/authenticator", "/account/connect/github", "/account/delete"] {
        let again = browser.get(sensitive).await.expect_at("/login").click("Google").await;
        again.choose("Ada").await.expect_at(SECOND_FACTOR);
    }
    world.clock.advance(DAY);
    second_factor_page(&browser).await;
}

#[tokio::test]
async fn trust_can_be_revoked() {
    for button in ["Stop trusting", "Sign out everywhere"] {
        let (world, owner, authenticator) = ada_with_totp("").await;
        let browser = trusted(world.browser(), "Ada", &authenticator).await;
        owner.get("/account").await.click(button).await.expect(200);
        second_factor_page(&browser).await;
    }
    let (mut world, _, authenticator) = ada_with_totp("").await;
    let browser = trusted(world.browser(), "Ada", &authenticator).await;
    world.restart_with("second_factor.trust_browsers = false").await;
    assert!(!second_factor_page(&browser).await.text().contains("Trust"));
}
