//! The login page marks the method that a browser used last.

use crate::harness::*;

async fn marked(browser: &Browser) -> Vec<String> {
    browser.log_out().await;
    let mut buttons = browser.get("/login").await.select(".button");
    buttons.retain(|button| button.ends_with("Last used"));
    buttons
}

#[tokio::test]
async fn the_last_method_is_marked_after_signing_out() {
    let world = World::with_mail("accounts.mailed_code = true").await;
    assert_eq!(marked(&world.browser()).await, [""; 0]);
    let browser = world.registered(ADA).await;
    assert_eq!(marked(&browser).await, ["Sign in with password Last used"]);

    browser.sign_in("google", "Ada").await.token();
    browser.connect("github", "Ada").await;
    assert_eq!(marked(&browser).await, ["Sign in with Google Last used"]);
    assert_eq!(browser.get("/register").await.select(".last-used").len(), 1);
    browser.log_in(ADA, OTHER_PASSWORD).await.expect(401);
    browser.get(&world.login_link(ADA).await).await.click("Continue").await;
    assert_eq!(marked(&browser).await, ["Sign in with Google Last used"]);

    world.mails().await;
    let sent = browser.get("/login/code").await.submit("Email me a code", &[("email", ADA)]).await;
    sent.enter_code(&world.mail("code").await.code()).await;
    assert_eq!(marked(&browser).await, ["Email me a code Last used"]);
}

#[tokio::test]
async fn the_cookie_puts_no_text_on_the_page() {
    let world = World::start().await;
    let page =
        world.browser().header("Cookie", "braid_last_method=<b>mine</b>").get("/login").await;
    assert!(!page.expect(200).body.contains("mine") && page.select(".last-used").is_empty());
}
