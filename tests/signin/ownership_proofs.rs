//! Proving that an existing account is one's own before a link, or saying that it is not.

use crate::harness::*;

#[tokio::test]
async fn password_first_then_google_links_and_tells_the_owner_how_to_undo_it() {
    let world = World::with_mail("").await;
    let owner = world.registered(ADA).await;
    let by_google = world.signed_in("google", "Ada").await;
    assert_eq!(by_google.me().await["id"], owner.me().await["id"]);
    let notice = world.mail("Google was connected").await;
    owner.get(&notice.link()).await.click("Disconnect Google").await.expect_at("/account");
    assert_eq!(
        (owner.me().await["identities"].clone(), by_google.me().await),
        (json!([]), json!(null))
    );
}

#[tokio::test]
async fn the_page_offers_the_password_first_and_a_wrong_one_can_be_tried_again() {
    let world = World::with_mail("").await;
    let ada = world.registered(ADA).await.me().await;
    let proof = world.browser().sign_in("facebook", "Ada").await;
    assert_eq!(
        proof.select("button"),
        ["Confirm with password", "Email me a code", "Use this address instead"]
    );
    let again = proof.submit("Confirm with password", &[("password", OTHER_PASSWORD)]).await;
    assert_eq!(world.count("identities").await, 0);
    let claims =
        again.expect(401).submit("Confirm with password", &[("password", PASSWORD)]).await.claims();
    assert_eq!((&claims["sub"], &claims["amr"]), (&ada["id"], &json!(["fed", "pwd"])));
}

#[tokio::test]
async fn a_mailed_code_proves_and_goes_to_the_stored_email() {
    let world = World::with_mail("").await;
    let ada = world.signed_in("google", "Ada.M@example.com").await.me().await;
    let sent = world
        .browser()
        .sign_in("facebook", "ADA.m@example.com")
        .await
        .click("Email me a code")
        .await;
    let mail = world.mail("code").await;
    assert_eq!(mail.to, "Ada.M@example.com");
    assert_has(&mail.text, "lets an account at Facebook sign in as you");
    assert_eq!(sent.enter_code(&mail.code()).await.claims()["sub"], ada["id"]);
}

#[tokio::test]
async fn a_verified_account_cannot_be_disowned_even_by_asking_for_it() {
    let world = World::with_mail("linking.policy = 'proof'").await;
    world.registered(ADA).await;
    let proof = world.browser().sign_in("google", "Ada").await;
    assert!(!proof.text().contains("not my account"));
    proof.submit("Email me a code", &[("action", "disown")]).await.expect_at("/link/prove");
    assert_eq!((world.count("users").await, world.count("identities").await), (1, 0));
}

#[tokio::test]
async fn not_my_account_gives_the_holder_a_new_id_and_keeps_the_old_account() {
    for (provider, needs_code) in [("google", false), ("facebook", true)] {
        let world = World::with_mail("").await;
        let squatter = world.browser();
        squatter
            .challenge("facebook")
            .await
            .choose_other(&[("email", ADA), ("id", "666")])
            .await
            .token();
        let proof = world.browser().sign_in(provider, "Ada").await;
        assert_eq!(
            proof.select("button"),
            ["Continue with Facebook", "Use this address instead", "This is not my account"]
        );
        let mut next = proof.click("This is not my account").await;
        if needs_code {
            assert_eq!(squatter.me().await["email"], ADA);
            next = world.enter_mailed_code(next.expect_at("/link/email"), &[]).await;
        }
        let mine = next.claims();
        let theirs = squatter.me().await;
        assert_ne!(mine["sub"], theirs["id"].as_str().unwrap());
        assert_eq!(
            (&mine["email"], &mine["email_standing"], &theirs["email"]),
            (&json!(ADA), &json!("verified"), &json!(null))
        );
    }
}

#[tokio::test]
async fn someone_who_forgot_the_password_of_an_unverified_account_need_not_give_it_up() {
    let world = World::with_mail("accounts.require_confirmed_email = false").await;
    let ada = world.browser().register(ADA, PASSWORD).await.claims();
    let browser = world.browser();
    browser
        .sign_in("google", "Ada")
        .await
        .click("Forgot")
        .await
        .submit("Send", &[("email", ADA)])
        .await;
    let form = browser.get(&world.mail("Reset").await.link()).await;
    assert_eq!(
        form.submit("Save password", &[("password", OTHER_PASSWORD)]).await.claims()["sub"],
        ada["sub"]
    );
    assert_eq!(world.count("identities").await, 1);
}

#[tokio::test]
async fn the_audit_log_says_when_an_account_is_left_with_no_sign_in_method() {
    let world = World::start().await;
    world.signed_in("facebook", "Mallory").await;
    world.sql("DELETE FROM identities").await;
    world.browser().sign_in("google", "Ada").await.click("This is not my account").await.token();
    let taken =
        world.sql("SELECT CAST(detail AS TEXT) FROM events WHERE kind = 'email.taken'").await;
    let detail: Value = serde_json::from_str(&taken[0]).unwrap();
    assert_eq!(detail, json!({ "email": ADA, "stranded": true }));
}

#[tokio::test]
async fn not_my_account_makes_nothing_while_sign_up_is_closed() {
    let mut world = World::start().await;
    let first = world.signed_in("facebook", "Ada").await;
    world.restart_with("accounts.signup = 'closed'").await;
    world
        .browser()
        .sign_in("google", "Ada")
        .await
        .click("This is not my account")
        .await
        .expect_login_error("signup_closed");
    assert_eq!(first.me().await["email"], ADA);
}

#[tokio::test]
async fn a_likely_email_needs_a_mailed_code_to_claim_a_prepared_or_abandoned_account() {
    let world = World::with_mail("").await;
    let prepared = world.add_user(ADA).await;
    world.browser().register("bruno@example.com", PASSWORD).await;
    for (person, rule) in [("Ada", "prepared"), ("Bruno", "abandoned")] {
        let browser = world.browser();
        let prompt_page = browser.sign_in("facebook", person).await;
        assert!(browser.me().await.is_null());
        let claims =
            world.enter_mailed_code(prompt_page.expect_at("/link/email"), &[]).await.claims();
        assert_eq!(claims["sub"] == prepared, rule == "prepared");
        assert_eq!(browser.me().await["identities"][0]["rule"], rule);
    }
    assert_eq!((world.count("users").await, world.count("passwords").await), (2, 0));
}

#[tokio::test]
async fn another_verified_email_at_github_is_offered_before_a_second_account_is_made() {
    for accepts in [true, false] {
        let world = World::with_mail("").await;
        let existing = world.registered("bruno.77@example.net").await.me().await;
        let offer = world.browser().sign_in("github", "Bruno").await;
        assert_has(&offer.expect_at("/link/offer").text(), "bruno.77@example.net");
        assert_eq!(world.count("users").await, 1);
        let claims =
            offer.click(if accepts { "Use that account" } else { "Make a new one" }).await.claims();
        assert_eq!(claims["sub"] == existing["id"], accepts);
        assert_eq!(world.browser().sign_in("github", "Bruno").await.claims()["sub"], claims["sub"]);
    }
}

#[tokio::test]
async fn an_offered_account_still_needs_whatever_proof_the_rules_ask() {
    let world = World::with_mail("").await;
    world.signed_in("facebook", "bruno.1@example.net").await;
    world
        .browser()
        .sign_in("github", "Bruno")
        .await
        .click("Use that account")
        .await
        .expect_at("/link/prove");
}
