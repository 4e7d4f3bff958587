//! Resetting a password by a mailed link.

use futures_util::future::join_all;

use crate::harness::*;

const NEW: [(&str, &str); 1] = [("password", OTHER_PASSWORD)];

#[tokio::test]
async fn a_reset_sets_the_password_ends_every_session_and_goes_on_to_the_app() {
    let world = World::with_mail("").await;
    let old_device = world.registered(ADA).await;
    let old_token = old_device.get("/account/token?app=web").await.token();
    let other_link = world.reset_page(ADA).await;
    let page = world.reset_page("ADA@example.com").await;
    let weak = page.submit("Save password", &[("password", "short")]).await;
    let done = weak.expect(400).submit("Save password", &NEW).await;
    assert_eq!(done.claims()["sub"], claims_of(&old_token)["sub"]);
    assert_eq!(param(&done.url, "state").unwrap(), "s1");

    assert!(
        old_device.me().await.is_null() && world.browser().bearer(&old_token).me().await.is_null()
    );
    for spent in [page, other_link] {
        spent.submit("Save password", &[("password", PASSWORD)]).await.expect(410);
    }
    world.browser().log_in(ADA, PASSWORD).await.expect(401);
    world.browser().log_in(ADA, OTHER_PASSWORD).await.token();
    assert_eq!(world.mail("password was changed").await.to, ADA);
}

#[tokio::test]
async fn a_user_who_signed_up_with_google_can_set_a_password_by_a_reset() {
    let world = World::with_mail("").await;
    let ada = world.signed_in("google", "Ada").await.me().await;
    world.reset_page(ADA).await.submit("Save password", &NEW).await.token();
    assert_eq!(world.browser().log_in(ADA, OTHER_PASSWORD).await.claims()["sub"], ada["id"]);
}

#[tokio::test]
async fn a_reset_lifts_the_lockout() {
    let world = World::with_mail("").await;
    world.registered(ADA).await;
    for _ in 0..11 {
        world.browser().log_in(ADA, "a wrong guess").await;
    }
    world.browser().log_in(ADA, PASSWORD).await.expect(429);
    world.reset_page(ADA).await.submit("Save password", &NEW).await.token();
    world.browser().log_in(ADA, OTHER_PASSWORD).await.token();
}

#[tokio::test]
async fn a_reset_link_lasts_an_hour_and_works_only_for_a_reset() {
    let world = World::with_mail("").await;
    world.registered(ADA).await;
    let page = world.reset_page(ADA).await;
    for route in ["/account/confirm", "/login/link"] {
        world.browser().get(&page.url.replace("/account/reset", route)).await.expect(410);
    }
    world.clock.advance(60 * MINUTE);
    page.submit("Save password", &NEW).await.expect(410);
}

#[tokio::test(flavor = "multi_thread")]
async fn of_fifty_concurrent_uses_of_a_reset_link_one_succeeds() {
    let world = World::with_mail("").await;
    world.registered(ADA).await;
    let page = world.reset_page(ADA).await;
    let pages = join_all((0..50).map(async |_| world.browser().get(&page.url).await)).await;
    let ends = join_all(pages.iter().map(|page| page.submit("Save password", &NEW))).await;
    assert_eq!(ends.iter().filter(|end| end.is_at_app()).count(), 1);
}

#[tokio::test]
async fn a_reset_invalidates_a_code_that_was_mailed_before_it() {
    let world = World::with_mail("").await;
    world.registered(ADA).await;
    let waiting = world.browser().sign_in("facebook", "Ada").await.click("Email me a code").await;
    let code = world.mail("code").await.code();
    world.reset_page(ADA).await.submit("Save password", &NEW).await.token();
    waiting.enter_code(&code).await.expect_login_error("expired");
}

#[tokio::test]
async fn through_an_unverified_email_with_an_identity_the_link_leads_to_the_proof_page() {
    let world = World::with_mail("").await;
    let ada = world.signed_in("facebook", "Ada").await.me().await;
    let page = world.reset_page(ADA).await;
    assert_eq!(page.select("[type=password]").len(), 0);
    let proof = page.submit("Continue", &NEW).await;
    assert_eq!(world.count("passwords").await, 0);
    let form =
        proof.expect_at("/link/prove").click("Continue with Facebook").await.choose("Ada").await;
    let claims = form.expect_at("/account/password").submit("Save password", &NEW).await.claims();
    assert_eq!((&claims["sub"], &claims["email_standing"]), (&ada["id"], &json!("verified")));
    world.browser().log_in(ADA, OTHER_PASSWORD).await.token();
}

#[tokio::test]
async fn a_disabled_user_gets_no_link_and_cannot_use_an_earlier_one() {
    let world = World::with_mail("").await;
    world.registered(ADA).await;
    let page = world.reset_page(ADA).await;
    world.sql("UPDATE users SET disabled = true").await;
    page.submit("Save password", &NEW).await.expect(403);
    world.browser().post_json("/api/auth/resetPassword", json!({ "email": ADA })).await.expect(202);
    assert_eq!(world.mails().await.len(), 0);
}
