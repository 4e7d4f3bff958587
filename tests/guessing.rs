//! Limits on guesses hold when a store fails or forgets, and cannot be turned against their owner.

use crate::harness::*;

#[tokio::test]
async fn while_a_wrong_password_cannot_be_recorded_a_right_one_answers_and_counts_alike() {
    let world = World::with_mail("").await;
    Phone::set_up(&world, &world.registered(ADA).await).await;
    world.sql("ALTER TABLE events RENAME TO unwritable").await;
    let mut statuses = Vec::new();
    for password in [PASSWORD, OTHER_PASSWORD].repeat(6) {
        let login = json!({ "email": ADA, "password": password });
        statuses.push(world.browser().post_json("/api/auth/login", login).await.status);
    }
    assert_eq!(statuses, [[500].repeat(10), [429].repeat(2)].concat());
}
