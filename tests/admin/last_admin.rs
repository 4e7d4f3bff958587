//! A site always keeps one admin.

use braid::domain::Actor;
use braid::domain::users::UserKey;
use futures_util::future::join_all;

use crate::harness::*;

#[tokio::test]
async fn the_last_admin_cannot_lose_the_role() {
    let world = World::start().await;
    let admin = world.admin().await;
    for change in [
        json!({ "roles": [], "name": "Root" }),
        json!({ "removeRoles": ["braid:admin"] }),
        json!({ "disabled": true }),
    ] {
        admin.change(ROOT, change).await.expect_problem(409, "last_admin");
    }
    admin.call(&format!("DELETE /users/{ROOT}"), json!({})).await.expect_problem(409, "last_admin");
    assert_eq!(admin.me().await["name"], Value::Null);

    let ada = world.signed_in("google", "Ada").await;
    admin.change(ADA, json!({ "addRoles": ["braid:admin"] })).await.expect(200);
    let change = json!({ "roles": [] });
    let responses = tokio::join!(admin.change(ADA, change.clone()), ada.change(ROOT, change));
    assert!((responses.0.status == 200) != (responses.1.status == 200));
    assert_eq!(world.count("roles WHERE name = 'braid:admin'").await, 1);
}

#[tokio::test]
async fn the_last_admin_cannot_be_disabled_or_deleted_even_by_a_race() {
    let world = World::start().await;
    let browsers =
        [world.signed_in("google", "Ada").await, world.signed_in("google", "Bruno").await];
    world.sql("INSERT INTO roles (user_key, name, source) SELECT key, 'braid:admin', 'admin' FROM users").await;
    let admin = world.braid.admin();
    let by = Actor::Command;
    let change = braid::flow::admin::UserChange { disabled: Some(true), ..Default::default() };
    let outcomes =
        join_all([1, 2].map(|key| admin.user_changes.change_user(UserKey(key), &change, &by)))
            .await;
    assert_eq!(outcomes.iter().flatten().count(), 1);
    let last = &browsers[usize::from(outcomes[0].is_ok())];
    last.delete_user(&last.id().await).await.expect_problem(409, "last_admin");
}
