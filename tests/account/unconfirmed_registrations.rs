//! Registrations that nobody has confirmed yet.

use crate::harness::*;

async fn register(browser: &Browser, email: &str, username: &str) -> Page {
    let body = json!({ "email": email, "password": PASSWORD, "username": username });
    browser.post_json("/api/auth/register", body).await
}

#[tokio::test]
async fn a_username_is_reserved_only_at_confirmation_so_it_reveals_no_free_email() {
    let world = World::with_mail("").await;
    world.add_user(ADA).await;
    for (probed, username) in [(ADA, "first"), ("free@example.com", "second")] {
        register(&world.browser(), probed, username).await.expect(202);
        register(&world.browser(), &format!("{username}@example.org"), username).await.expect(202);
    }
    world.mails().await;

    let mut links = Vec::new();
    for email in ["quick@example.com", "slow@example.com"] {
        let browser = world.browser();
        register(&browser, email, "Wanted").await.expect(202);
        links.push((browser, world.mail("Confirm").await.link()));
    }
    let [(quick, quick_link), (slow, slow_link)] = &links[..] else { unreachable!() };
    quick.get(quick_link).await.click("Confirm my address").await;
    assert_eq!(world.browser().log_in("wanted", PASSWORD).await.claims()["sub"], quick.id().await);

    let page = slow.get(slow_link).await;
    assert_has(&page.text(), "Someone else has taken the username Wanted");
    page.click("Confirm my address").await;
    assert_eq!(slow.me().await["emailVerified"], true);
    assert_eq!(slow.me().await["username"], json!(null));
    register(&world.browser(), "late@example.com", "wanted")
        .await
        .expect_invalid("username", "taken");
}

#[tokio::test]
async fn a_registration_unconfirmed_for_a_week_is_deleted_unless_an_admin_changed_it() {
    let world = World::with_mail("").await;
    world.registered(ADA).await;
    let admin = world.admin().await;
    for name in ["forgotten", "banned", "older"] {
        register(&world.browser(), &format!("{name}@example.com"), name).await.expect(202);
    }
    admin.change("banned@example.com", json!({ "disabled": true })).await.expect(200);
    world.sql("UPDATE users SET confirm_by = NULL WHERE nickname = 'older'").await;

    let left_after = async |days: u32| {
        world.clock.advance(days * DAY);
        world.run_maintenance().await;
        world.sql("SELECT nickname FROM users ORDER BY key").await
    };
    assert_eq!(left_after(6).await, ["ada", "root", "forgotten", "banned", "older"]);
    assert_eq!(left_after(2).await, ["ada", "root", "banned", "older"]);
    assert_eq!(left_after(6).await, ["ada", "root", "banned"]);
}

#[tokio::test]
async fn without_mail_nobody_registers_and_nothing_claims_to_have_been_sent() {
    let world = World::start().await;
    let browser = world.browser();
    register(&browser, ADA, "ada").await.expect_problem(403, "signup_closed");
    browser.get("/register").await.expect(403);
    assert!(!browser.get("/login").await.body.contains("/register"));
    assert_eq!(world.count("users").await, 0);
    for route in ["/api/auth/resetPassword", "/api/auth/emailConfirm"] {
        browser.post_json(route, json!({ "email": ADA })).await.expect_problem(404, "mail_off");
    }
}

#[tokio::test]
async fn a_registration_that_needed_no_confirmation_stays_usable_without_mail() {
    let mut world = World::with("accounts.require_confirmed_email = false", "").await;
    register(&world.browser(), ADA, "ada").await.expect(202);
    world.restart_with("").await;
    for _ in 0..2 {
        world.run_maintenance().await;
        world.clock.advance(8 * DAY);
    }
    assert_eq!(world.browser().log_in("ada", PASSWORD).await.claims()["email_verified"], false);
}

#[cfg(target_os = "linux")]
#[tokio::test]
async fn on_localhost_the_confirmation_link_is_printed_only_to_a_terminal() {
    let mut folder = Folder::new();
    folder.run("init").expect(0);
    folder.set("BRAID_SERVER__LISTEN", "127.0.0.1:0");
    let visit = |program: &mut Program| Browser::at(&program.line_after("public URL "));

    let mut piped = folder.spawn("serve");
    register(&visit(&mut piped), ADA, "ada").await.expect_problem(403, "signup_closed");
    piped.stop();

    let mut program = folder.spawn_in_terminal("serve");
    let browser = visit(&mut program);
    let form = browser.get("/register").await;
    let sent = form.submit("Create account", &[("email", ADA), ("password", PASSWORD)]).await;
    assert_has(&sent.text(), "terminal");
    let login = json!({ "email": ADA, "password": PASSWORD });
    browser.post_json("/api/auth/login", login).await.expect_problem(401, "invalid_credentials");
    let link = program.line_after("confirm it at ");
    browser.get(&link).await.click("Confirm my address").await;
    assert_eq!(browser.me().await["emailStanding"], "verified");
    assert!(!program.log().contains(&param(&link, "token").unwrap()));

    folder.set("BRAID_SERVER__PUBLIC_URL", BRAID);
    let mut public = folder.spawn_in_terminal("serve");
    let browser = Browser::at(&public.line_after("listening on "));
    register(&browser, "bo@example.com", "bo").await.expect_problem(403, "signup_closed");
}

#[tokio::test]
async fn a_name_is_mailed_only_to_an_email_that_its_account_has_verified() {
    const PROSE: &str = "your account is locked, so call us";
    let world = World::with_mail("").await;
    let browser = world.browser();
    let registration = json!({ "email": ADA, "password": PASSWORD, "name": PROSE });
    browser.post_json("/api/auth/register", registration).await.expect(202);
    let confirmation = world.mail("Confirm").await;
    for route in ["/api/auth/emailConfirm", "/api/auth/resetPassword"] {
        browser.post_json(route, json!({ "email": ADA })).await.expect(202);
    }
    let mut unverified = world.mails().await;
    browser.get(&confirmation.link()).await.click("Confirm my address").await;
    let form = browser.get("/account/email").await;
    form.submit("Send", &[("email", "stranger@example.org")]).await;
    unverified.extend([confirmation, world.mail("Confirm").await]);
    assert_eq!(unverified.len(), 4);
    for mail in unverified {
        assert!(!mail.text.contains(PROSE) && !mail.html.contains(PROSE), "{}", mail.subject);
    }

    browser.post_json("/api/auth/resetPassword", json!({ "email": ADA })).await.expect(202);
    assert_has(&world.mail("Reset").await.text, PROSE);
}
