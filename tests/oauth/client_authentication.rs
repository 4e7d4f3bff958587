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
    let backend = Backend::without_redis().await;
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
        page.enter_code("wrong").await;
    }
    world.restart().await;
    let (page, code) = ask(&world).await;
    page.enter_code(&code).await.expect(429);

    world.clock.advance(15 * MINUTE);
    let (page, code) = ask(&world).await;
    page.enter_code(&code).await.token();
}

#[tokio::test]
async fn guesses_at_a_client_secret_are_limited_and_do_not_lock_the_app_out() {
    const LONG: &str = "0123456789abcdef0123456789abcdef";
    let app = |id, secret| {
        format!("apps.{id} = {{ secret = '{secret}', grants = ['client_credentials'] }}\n")
    };
    let world = World::with(&(app("long", LONG) + &app("short", "guessable")), "").await;
    let ask = async |from: u8, id, secret| {
        let client = world.browser().header("X-Forwarded-For", &format!("203.0.113.{from}"));
        let client = client.header("Authorization", &basic(id, secret));
        client.post("/connect/token", &[("grant_type", "client_credentials")]).await.status
    };
    let guess = async |from: u8, id| {
        for _ in 0..30 {
            assert_eq!(ask(from, id, "wrong").await, 401);
        }
        assert_eq!(ask(from, id, "wrong").await, 429);
    };
    for (id, secret, at_shared_address) in [("long", LONG, 200), ("short", "guessable", 429)] {
        guess(1, id).await;
        assert_eq!(ask(1, id, secret).await, 429);
        assert_eq!(ask(2, id, secret).await, 200);
        guess(2, id).await;
        assert_eq!(ask(2, id, secret).await, at_shared_address);
    }

    assert_eq!(ask(100, "short", "guessable").await, 200);
    for forged in 3..=11 {
        guess(forged, "short").await;
        guess(forged, "long").await;
    }
    assert_eq!([ask(12, "long", "wrong").await, ask(12, "long", LONG).await], [429, 200]);
    assert_eq!(ask(12, "short", "guessable").await, 429);
    assert_eq!(ask(100, "short", "guessable").await, 200);
}
