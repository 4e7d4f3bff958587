//! gmail.com and googlemail.com reach the same mailboxes.

use crate::harness::*;

const GMAIL: &str = "ada@gmail.com";
const GOOGLEMAIL: &str = "Ada@googlemail.com";

async fn by_google(world: &World, email: &str) -> Page {
    world
        .browser()
        .challenge("google")
        .await
        .choose_other(&[("email", email), ("workspace", "off")])
        .await
}

#[tokio::test]
async fn someone_invited_under_one_spelling_gets_in_under_the_other() {
    for (invited, used) in [(GMAIL, GOOGLEMAIL), (GOOGLEMAIL, GMAIL)] {
        let world = World::with_mail("accounts = { signup = 'closed', mailed_code = true }").await;
        let id = world.add_user(invited).await;
        assert_eq!(by_google(&world, used).await.claims()["sub"], id);
        let form = world.browser().get("/login/code?app=web").await;
        assert_eq!(world.enter_mailed_code(&form, &[("email", used)]).await.claims()["sub"], id);
        world
            .reset_page(used)
            .await
            .submit("Save password", &[("password", PASSWORD)])
            .await
            .token();
        assert_eq!(world.browser().log_in(used, PASSWORD).await.claims()["email"], invited);
        world
            .admin()
            .await
            .call("POST /users", json!({ "email": used }))
            .await
            .expect_problem(409, "email_taken");
    }
}

#[tokio::test]
async fn two_stored_accounts_stay_two_and_the_exact_spelling_wins() {
    let world = World::start().await;
    let ids = [world.add_user(GMAIL).await, world.add_user(ADA).await];
    world.sql(&format!("UPDATE emails SET address = '{GOOGLEMAIL}', canonical = lower('{GOOGLEMAIL}') WHERE user_key = 2")).await;
    for (email, id) in [GMAIL, GOOGLEMAIL].into_iter().zip(ids) {
        assert_eq!(by_google(&world, email).await.claims()["sub"], id);
    }
}

#[tokio::test]
async fn an_unverified_spelling_is_taken_from_its_account_and_an_own_one_can_be_changed() {
    let world = World::with_mail(NO_CONFIRMATION).await;
    let squatter = world.browser();
    squatter.register(GOOGLEMAIL, PASSWORD).await.token();
    let browser = by_google(&world, GMAIL).await.click("This is not my account").await.browser;
    assert_eq!(squatter.me().await["emails"], json!([]));
    world.mails().await;
    browser.get("/account/email").await.submit("Send the link", &[("email", GOOGLEMAIL)]).await;
    browser.get(&world.mail("Confirm").await.link()).await.click("Confirm my address").await;
    assert_eq!(pluck(&browser.me().await["emails"], "email"), json!([GOOGLEMAIL]));
}
