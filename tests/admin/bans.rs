//! Disabling a user with a reason or an end, and keeping them from coming back.

use braid::support::Clock;

use crate::harness::*;

const TROLL: &str = "troll@gmail.com";

async fn with_troll(settings: &str) -> (World, Browser, Browser) {
    let world = World::with_apps(settings).await;
    let admin = world.admin().await;
    let troll = world.signed_in("google", TROLL).await;
    (world, admin, troll)
}

fn terms_of(user: &Value) -> Value {
    json!(["disabled", "disabledReason", "disabledUntil"].map(|name| &user[name]))
}

#[tokio::test]
async fn a_ban_ends_at_its_time_and_brings_no_session_back() {
    let (world, admin, troll) = with_troll("").await;
    let tokens = world.app("web").tokens(&troll, "").await;
    let until = (world.clock.now() + 2 * MINUTE).to_string();
    let ban =
        json!({ "disabled": true, "disabledReason": " <b>Spam</b> ", "disabledUntil": until });
    let banned = admin.change(TROLL, ban).await.expect(200).json();
    assert_eq!(terms_of(&banned), json!([true, "<b>Spam</b>", until]));
    assert_has(&admin.get(&format!("/admin/users/{TROLL}")).await.text(), "UTC: <b>Spam</b>");

    world.clock.advance(MINUTE);
    world.run_maintenance().await;
    let refused = world.browser().sign_in("google", TROLL).await;
    assert!(!refused.expect_login_error("locked_out").body.contains("Spam"));

    world.clock.advance(MINUTE);
    world.browser().sign_in("google", TROLL).await.token();
    assert!(troll.me().await.is_null());
    world.app("web").expect_revoked(&tokens).await;
    assert_eq!(terms_of(&admin.read(&format!("/users/{TROLL}")).await), json!([false, null, null]));
    for _ in 0..2 {
        world.run_maintenance().await;
    }
    assert_eq!(world.count("events WHERE kind = 'user.ban_ended'").await, 1);
    assert_eq!(admin.read("/users?disabled=true").await["items"], json!([]));
}

#[tokio::test]
async fn a_bans_terms_can_be_changed_and_do_not_outlast_it() {
    let (world, admin, _) = with_troll("").await;
    let change = async |change| terms_of(&admin.change(TROLL, change).await.expect(200).json());
    let by_date =
        json!({ "disabled": true, "disabledReason": "Spam", "disabledUntil": "2099-01-31" });
    assert_eq!(change(by_date).await, json!([true, "Spam", "2099-01-31T00:00:00Z"]));
    let with_offset = json!({ "disabledUntil": "2099-01-31T12:00:00+02:00" });
    assert_eq!(change(with_offset).await, json!([true, "Spam", "2099-01-31T10:00:00Z"]));
    assert_eq!(change(json!({ "disabledUntil": null })).await, json!([true, "Spam", null]));
    assert_eq!(change(json!({ "disabled": false })).await, json!([false, null, null]));

    let soon = (world.clock.now() + MINUTE).to_string();
    change(json!({ "disabled": true, "disabledUntil": soon })).await;
    world.clock.advance(MINUTE);
    assert_eq!(change(json!({ "disabled": true })).await, json!([true, null, null]));
    world.run_maintenance().await;
    world.browser().sign_in("google", TROLL).await.expect_login_error("locked_out");
}

#[tokio::test]
async fn wrong_terms_are_named_and_ban_nobody() {
    let (_world, admin, troll) = with_troll("").await;
    for (field, value, code) in [
        ("disabledUntil", "03/04/2099".to_owned(), "time"),
        ("disabledUntil", "2099-02-30".to_owned(), "time"),
        ("disabledUntil", "2099-01-31T12:00:00".to_owned(), "time"),
        ("disabledUntil", "2001-01-01".to_owned(), "past"),
        ("disabledReason", "x".repeat(501), "too_long"),
    ] {
        admin
            .change(TROLL, json!({ "disabled": true, field: value }))
            .await
            .expect_invalid(field, code);
    }
    let alone = admin.change(TROLL, json!({ "disabledReason": "Spam" })).await;
    alone.expect_invalid("disabledReason", "not_disabled");
    assert_eq!(troll.me().await["email"], TROLL);
}

#[tokio::test]
async fn the_dashboard_takes_a_bans_terms_and_they_survive_an_export() {
    let (world, admin, _) = with_troll("").await;
    let page = admin.get(&format!("/admin/users/{TROLL}")).await;
    let typed = [("disabledReason", "Spam"), ("disabledUntil", "2099-01-31")];
    assert_has(&page.submit("Disable", &typed).await.text(), "until 2099-01-31 00:00 UTC: Spam");

    let other = Folder::new();
    other.write("users.jsonl", world.commands().run("export").expect(0).out);
    other.run("import braid users.jsonl").expect(0);
    let shown = || terms_of(&other.run(&format!("user show {TROLL} --json")).json());
    assert_eq!(shown(), json!([true, "Spam", "2099-01-31T00:00:00Z"]));
    other.run(&format!("user disable {TROLL} --reason Abuse --until 2099-06-01")).expect(0);
    assert_eq!(shown(), json!([true, "Abuse", "2099-06-01T00:00:00Z"]));
}

#[tokio::test]
async fn a_banned_person_does_not_come_back_with_a_tag_or_other_dots() {
    let (world, admin, _) = with_troll("accounts.mailed_code = true").await;
    let friend = world.signed_in("google", "Ada").await;
    let until = (world.clock.now() + 2 * MINUTE).to_string();
    admin.change(TROLL, json!({ "disabled": true, "disabledUntil": until })).await.expect(200);
    let users = world.count("users").await;
    world.mails().await;
    for email in ["troll+2@gmail.com", "t.roll@gmail.com", "T.R.oll+a+b@googlemail.com"] {
        world.browser().sign_in("github", email).await.expect_login_error("locked_out");
        world.browser().post_credentials("register", email, PASSWORD).await.expect(202);
        assert!(world.mails().await.is_empty());

        let asking = world.browser().get("/login/code").await;
        let sent = asking.submit("Email me a code", &[("email", email)]).await;
        sent.enter_code(&world.mail("code").await.code()).await.expect_login_error("locked_out");

        let adding = friend.get("/account/email").await;
        adding.submit("Send the link", &[("email", email), ("keep", "on")]).await;
        let link = world.mail("Confirm").await.link();
        friend.get(&link).await.click("Confirm my address").await.expect(403);
    }
    assert_eq!(world.count("users").await, users);
    world.clock.advance(2 * MINUTE);
    world.browser().sign_in("github", "troll+2@gmail.com").await.token();
}

#[tokio::test]
async fn a_ban_reaches_the_untagged_address_and_no_other_persons() {
    let world = World::with_mail(NO_CONFIRMATION).await;
    let admin = world.admin().await;
    world.signed_in("github", "t.roll+1@example.com").await;
    world.browser().register("victim+mine@example.com", PASSWORD).await.token();
    for banned in ["t.roll%2B1@example.com", "victim%2Bmine@example.com"] {
        admin.change(banned, json!({ "disabled": true })).await.expect(200);
    }
    world.browser().sign_in("github", "t.roll@example.com").await.expect_login_error("locked_out");
    for other in ["troll@example.com", "t.roll@example.org", "victim@example.com"] {
        world.browser().sign_in("github", other).await.token();
    }
}

#[tokio::test]
async fn a_registration_from_before_the_ban_cannot_be_confirmed() {
    let (world, admin, _) = with_troll("").await;
    let spare = world.browser();
    spare.register("troll+spare@gmail.com", PASSWORD).await;
    let link = world.mail("Confirm").await.link();
    admin.change(TROLL, json!({ "disabled": true })).await.expect(200);
    spare.get(&link).await.click("Confirm").await.expect(403);
    let reset = world.reset_page("troll+spare@gmail.com").await;
    let refused = reset.submit("Save password", &[("password", OTHER_PASSWORD)]).await;
    assert_has(&refused.text(), "accept that email address");
    assert_eq!(world.count("emails WHERE standing = 'unverified'").await, 1);
}
