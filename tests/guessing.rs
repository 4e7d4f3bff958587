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

#[tokio::test]
async fn the_tries_at_a_mailed_code_outlast_the_state_store() {
    // With no Redis, a restart loses all that an eviction could.
    let mut backend = Backend::new().await;
    backend.env.retain(|(name, _)| name != "REDIS_URL");
    let settings =
        "mail = { url = 'file://outbox', from = 'a@braid.test' }\naccounts.mailed_code = true";
    let mut world = World::on(backend, Folder::new(), TestClock::default(), settings, "").await;
    let ask = async |world: &World| {
        let form = world.browser().get("/login/code?app=web").await;
        let page = form.submit("Email me a code", &[("email", ADA)]).await;
        (page, world.mail("code").await.code())
    };
    let (page, _) = ask(&world).await;
    for _ in 0..5 {
        page.submit("Confirm the code", &[("code", "wrong")]).await;
    }
    world.restart().await;
    let (page, code) = ask(&world).await;
    page.submit("Confirm the code", &[("code", &code)]).await.expect(429);

    world.clock.advance(15 * MINUTE);
    let (page, code) = ask(&world).await;
    page.submit("Confirm the code", &[("code", &code)]).await.token();
}
