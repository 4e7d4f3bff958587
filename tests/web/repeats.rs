//! Repeats that `forms` cannot find by itself, and the limits of what a repeat gets.

use crate::harness::*;

#[tokio::test]
async fn a_callback_that_is_sent_twice_at_once_signs_in_once_and_reaches_the_app_twice() {
    let world = World::start().await;
    let browser = world.browser();
    let url = browser.callback_url("google", "Ada").await;
    let tabs = [browser.copy(), browser.copy()];
    let (first, second) = tokio::join!(tabs[0].get(&url), tabs[1].get(&url));
    assert_eq!(first.claims()["sid"], second.claims()["sid"]);
    assert_eq!(world.count("events WHERE kind = 'signin.finished'").await, 1);
    for tab in tabs {
        assert_eq!(tab.me().await["email"], ADA);
    }
}

#[tokio::test]
async fn a_callback_that_is_posted_twice_signs_in() {
    let world = World::with("", "{apple}").await;
    let browser = world.browser();
    let posting = browser.challenge("apple").await.click("Ada").await;
    let tabs = [posting.in_browser(&browser.copy()), posting.in_browser(&browser.copy())];
    let (first, second) = tokio::join!(tabs[0].click("Continue"), tabs[1].click("Continue"));
    assert_eq!(first.claims()["sid"], second.claims()["sid"]);
}

#[tokio::test]
async fn a_repeat_gets_nothing_in_another_browser_after_sign_out_or_later() {
    let world = World::start().await;
    let browser = world.browser();
    let url = browser.callback_url("google", "Ada").await;
    let before = browser.copy();
    browser.get(&url).await.token();

    let other = world.browser();
    other.get("/login").await;
    other.get(&url).await.expect_login_error("expired");
    assert_eq!(other.me().await, Value::Null);

    before.copy().get(&url).await.token();
    browser.log_out().await;
    before.get(&url).await.expect_login_error("expired");
    assert_eq!(before.me().await, Value::Null);
}

#[tokio::test]
async fn recovery_codes_survive_a_reload_but_only_in_their_session() {
    let world = World::with_mail("").await;
    let browser = world.registered(ADA).await;
    let copied_cookies = browser.copy();
    let set_up = browser.get("/account/authenticator").await;
    let shown = Authenticator::enrol(&world, &set_up).await;
    let codes = shown.select(".codes code");
    assert_eq!(codes.len(), 10);
    assert_eq!(browser.get(&shown.url).await.select(".codes code"), codes);
    copied_cookies.get(&shown.url).await.expect(410);
    let thief = world.browser();
    thief.adopt_session_of(&browser);
    thief.get(&shown.url).await.expect(410);

    let asked = world.browser().log_in(ADA, PASSWORD).await;
    asked.submit("Use the recovery code", &[("code", &codes[0])]).await.token();
    browser.log_out().await;
    assert_has(&browser.get(&shown.url).await.expect(410).text(), "What you did on it was saved");
}

#[tokio::test]
async fn a_form_that_is_filled_in_again_or_follows_another_runs_again() {
    let world = World::with_mail("").await;
    let browser = world.registered(ADA).await;
    Authenticator::set_up(&world, &browser).await;
    let renew = async || browser.get("/account/recovery-codes").await.click("Make new codes").await;
    let pages = [renew().await, renew().await];
    assert_ne!(pages[0].select(".codes code"), pages[1].select(".codes code"));
    browser.get(&pages[0].url).await.expect(410);

    let admin = world.admin().await;
    let page = admin.get(&format!("/admin/users/{ADA}")).await;
    page.click("Disable").await.click("Enable").await;
    page.click("Disable").await;
    assert_eq!(admin.read(&format!("/users/{ADA}")).await["disabled"], true);
}

#[tokio::test]
async fn back_after_a_merge_or_a_devices_allow_does_not_say_that_it_failed() {
    let world = World::with_apps("").await;
    world.signed_in("github", "Cleo").await;
    let browser = world.registered(ADA).await;
    world.clock.advance(SECOND);
    let offer = browser.connect("github", "Cleo").await;
    offer.click("Merge, and keep").await;
    browser.get(&offer.url).await.expect_at("/account");

    let tv = world.app("tv");
    let codes = tv.authorize_device().await;
    let prompt = browser.get(codes.get("verification_uri_complete")).await;
    prompt.click("Allow").await;
    tv.poll(&codes).await.expect_tokens();
    assert_eq!(browser.get(&prompt.url).await.select("h1"), ["Your device is signed in"]);
    world.signed_in("google", "Bruno").await.get(&prompt.url).await.expect(400);
}

#[tokio::test]
async fn of_two_users_who_allow_one_device_only_one_is_recorded() {
    let world = World::with_apps("").await;
    let browsers =
        [world.signed_in("google", "Ada").await, world.signed_in("google", "Bruno").await];
    let codes = world.app("tv").authorize_device().await;
    let url = codes.get("verification_uri_complete");
    let prompts = [browsers[0].get(url).await, browsers[1].get(url).await];
    let (first, second) = tokio::join!(prompts[0].click("Allow"), prompts[1].click("Allow"));
    assert_eq!(first.status + second.status, 200 + 400);
    assert_eq!(world.count("events WHERE kind = 'app.device_allowed'").await, 1);
}
