//! Registrations that nobody has confirmed yet.

use crate::harness::*;

async fn register(browser: &Browser, email: &str, username: &str) -> Page {
    let body = json!({ "email": email, "password": PASSWORD, "username": username });
    browser.post_json("/api/auth/register", body).await
}

#[tokio::test]
async fn a_username_is_reserved_at_confirmation_so_it_shows_no_address_to_be_free() {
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
async fn one_that_nobody_confirms_in_a_week_is_deleted_unless_an_admin_has_a_use_for_it() {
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
        world.run_upkeep().await;
        world.sql("SELECT nickname FROM users ORDER BY key").await
    };
    assert_eq!(left_after(6).await, ["ada", "root", "forgotten", "banned", "older"]);
    assert_eq!(left_after(2).await, ["ada", "root", "banned", "older"]);
    assert_eq!(left_after(6).await, ["ada", "root", "banned"]);
}
