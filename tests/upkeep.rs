//! What is swept away, and what is not; and the last admin.

use braid::domain::UserKey;
use futures_util::future::join_all;

use crate::harness::*;

async fn after(world: &World, days: u32, tables: &[&str]) -> Vec<usize> {
    world.clock.advance(days * DAY);
    let upkeep = world.braid.upkeep().await.unwrap();
    while upkeep.do_what_is_due().await.unwrap() {}
    join_all(tables.iter().map(|table| world.count(table))).await
}

#[tokio::test]
async fn what_has_expired_goes_and_what_still_counts_stays() {
    let world =
        World::with_apps("apps.server.backchannel_logout_uri = 'http://127.0.0.1:1/'").await;
    let (offline, server) = (world.registered(ADA).await, world.app("server"));
    let phone = Phone::set_up(&world, &offline).await;
    let (tokens, online) = (server.tokens(&offline, "").await, world.browser());
    online
        .log_in(ADA, PASSWORD)
        .await
        .submit("Confirm the code", &[("code", &phone.next_code()), ("trustBrowser", "on")])
        .await;
    server.tokens(&online, "scope=openid").await;
    world.reset_page(ADA).await;

    let tables = ["sessions", "session_apps", "grants", "mail_links", "trusted_browsers"];
    assert_eq!(after(&world, 0, &tables).await, [2, 2, 2, 1, 1]);
    assert_eq!(after(&world, 29, &tables).await, [2, 2, 1, 0, 1]);
    assert_eq!(after(&world, 2, &tables).await, [1, 1, 1, 0, 0]);
    server.refresh(&tokens).await.granted();
    assert_eq!(after(&world, 91, &tables).await, [0; 5]);
}

#[tokio::test]
async fn the_audit_trail_is_kept_for_its_retention_however_long_it_is() {
    let world = World::with("audit.retention = '10d'", "").await;
    world.signed_in("google", "Ada").await;
    for _ in 0..10 {
        world
            .sql("INSERT INTO events (at, kind, detail) SELECT at, kind, detail FROM events")
            .await;
    }
    assert_eq!(after(&world, 9, &["events"]).await, [3 << 10]);
    world.signed_in("google", "Ada").await;
    assert_eq!(after(&world, 2, &["events"]).await, [1]);
}

#[tokio::test]
async fn the_last_admin_cannot_be_disabled_or_deleted_even_by_a_race() {
    let world = World::start().await;
    let browsers =
        [world.signed_in("google", "Ada").await, world.signed_in("google", "Bruno").await];
    world.sql("INSERT INTO roles (user_key, name, source) SELECT key, 'braid:admin', 'admin' FROM users").await;
    let (admin, by) = (world.braid.admin(), Default::default());
    let change = braid::flow::admin::UserChange { disabled: Some(true), ..Default::default() };
    let outcomes = join_all([1, 2].map(|key| admin.change_user(UserKey(key), &change, &by))).await;
    assert_eq!(outcomes.iter().flatten().count(), 1);
    let last = &browsers[usize::from(outcomes[0].is_ok())];
    let route = format!("/api/auth/deleteUser/{}", last.me().await["id"].as_str().unwrap());
    last.send(reqwest::Method::DELETE, &route, Some(("application/json", String::new())))
        .await
        .expect_problem(409, "last_admin");
}
