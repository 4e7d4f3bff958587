//! Upkeep deletes expired rows, and is safe against a wrong system clock.

use futures_util::future::join_all;

use crate::harness::*;

async fn row_counts_after(world: &World, days: u32, tables: &[&str]) -> Vec<usize> {
    world.clock.advance(days * DAY);
    world.run_maintenance().await;
    join_all(tables.iter().map(|table| world.count(table))).await
}

#[tokio::test]
async fn expired_rows_are_deleted_and_live_ones_are_kept() {
    let world =
        World::with_apps("apps.server.backchannel_logout_uri = 'http://127.0.0.1:1/'").await;
    let offline = world.registered(ADA).await;
    let server = world.app("server");
    let authenticator = Authenticator::set_up(&world, &offline).await;
    let tokens = server.tokens(&offline, "").await;
    let online = world.browser();
    online
        .log_in(ADA, PASSWORD)
        .await
        .submit("Confirm the code", &[("code", &authenticator.next_code()), ("trustBrowser", "on")])
        .await;
    server.tokens(&online, "scope=openid").await;
    world.reset_page(ADA).await;

    let tables = ["sessions", "session_apps", "grants", "mail_links", "trusted_browsers"];
    assert_eq!(row_counts_after(&world, 0, &tables).await, [2, 2, 2, 1, 1]);
    assert_eq!(row_counts_after(&world, 29, &tables).await, [2, 2, 1, 0, 1]);
    assert_eq!(row_counts_after(&world, 2, &tables).await, [1, 1, 1, 0, 0]);
    server.refresh(&tokens).await.expect_tokens();
    assert_eq!(row_counts_after(&world, 91, &tables).await, [0; 5]);
}

#[tokio::test]
async fn audit_events_are_deleted_after_their_retention_however_many_there_are() {
    let world = World::with("audit.retention = '10d'", "").await;
    world.signed_in("google", "Ada").await;
    for _ in 0..10 {
        world
            .sql("INSERT INTO events (at, kind, detail) SELECT at, kind, detail FROM events")
            .await;
    }
    assert_eq!(row_counts_after(&world, 9, &["events"]).await, [3 << 10]);
    world.signed_in("google", "Ada").await;
    assert_eq!(row_counts_after(&world, 2, &["events"]).await, [1]);
}

#[tokio::test]
async fn a_clock_that_jumps_far_ahead_deletes_nothing_until_it_has_stayed_there() {
    let world = World::start().await;
    let ada = world.signed_in("google", "Ada").await;
    let maintenance = world.braid.maintenance().await.unwrap();
    let true_time = world.braid.store.now();
    let left_after_a_round = async || {
        while maintenance.run_due_tasks().await.unwrap() {}
        [world.count("sessions").await, world.count("events WHERE user_key = 1").await]
    };
    for _ in 0..2 {
        world.clock.advance(3650 * DAY);
        assert_eq!(left_after_a_round().await, [1, 3]);
        world.clock.set(Some(true_time));
        assert_eq!(left_after_a_round().await, [1, 3]);
        assert_eq!(ada.me().await["email"], ADA);
    }

    world.clock.advance(3650 * DAY);
    world.sql("UPDATE clock_checks SET doubts = 1439").await;
    assert_eq!(left_after_a_round().await, [1, 3]);
    assert_eq!(left_after_a_round().await, [0, 0]);
}

#[tokio::test]
async fn a_clock_that_steps_back_revives_no_refresh_token_and_makes_no_sign_in_fresh() {
    let world = World::with_apps("").await;
    let ada = world.signed_in("google", "Ada").await;
    let server = world.app("server");
    let spent = server.tokens(&ada, "").await;
    server.refresh(&server.refresh(&spent).await.expect_tokens()).await.expect_tokens();
    world.clock.set(Some(world.braid.store.now() - 60 * MINUTE));
    server.refresh(&spent).await.expect_oauth_error(400, "invalid_grant");
    ada.get("/account/delete").await.expect_at("/login");
}
