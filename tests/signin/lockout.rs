//! The lockout after too many wrong passwords.

use futures_util::future::join_all;
use tokio::io::AsyncWriteExt;
use tokio::net::TcpStream;

use super::passwords::{try_password, with_ada};
use crate::harness::*;

#[tokio::test]
async fn ten_wrong_passwords_lock_out_the_password_and_no_other_sign_in_method() {
    let mut world = World::with_mail("rate_limits.enabled = false").await;
    world.registered(ADA).await;
    for login in [ADA, "nobody@example.com"] {
        for _ in 0..10 {
            try_password(&world, login, OTHER_PASSWORD).await.expect(401);
        }
        let waiting = try_password(&world, login, PASSWORD).await;
        waiting.expect_problem(429, "rate_limited");
        assert!((800..=900).contains(&waiting.header("Retry-After").parse::<u32>().unwrap()));
    }
    world.browser().sign_in("google", "Ada").await.token();
    let proof = world.browser().sign_in("facebook", "Ada").await;
    proof.submit("Confirm with password", &[("password", PASSWORD)]).await.expect(429);

    world.restart().await;
    world.clock.advance(15 * MINUTE - SECOND);
    // The database keeps the lockout. Only Redis also keeps the count that turns a 401 into a 429.
    let locked_out = try_password(&world, ADA, PASSWORD).await;
    match Backend::redis_url() {
        Some(_) => locked_out.expect_problem(429, "rate_limited"),
        None => locked_out.expect_problem(401, "invalid_credentials"),
    }
    world.clock.advance(SECOND);
    try_password(&world, ADA, PASSWORD).await.expect(200);
}

#[tokio::test(flavor = "multi_thread")]
async fn wrong_passwords_count_across_email_and_username_until_a_success() {
    let world = with_ada("").await;
    let guess = async |times| {
        join_all(
            [ADA, "ada"]
                .iter()
                .cycle()
                .take(times)
                .map(|login| try_password(&world, login, "wrong")),
        )
        .await
    };
    for _ in 0..2 {
        guess(9).await;
        try_password(&world, ADA, PASSWORD).await.expect(200);
    }
    guess(10).await;
    // Neither name has had ten tries, so a 429 would reveal that both belong to one account.
    try_password(&world, ADA, PASSWORD).await.expect_problem(401, "invalid_credentials");
}

#[tokio::test]
async fn when_failures_cannot_be_recorded_a_right_password_is_treated_as_a_wrong_one() {
    let world = World::with_mail("").await;
    Authenticator::set_up(&world, &world.registered(ADA).await).await;
    world.sql("ALTER TABLE events RENAME TO unwritable").await;
    let mut statuses = Vec::new();
    for password in [PASSWORD, OTHER_PASSWORD].repeat(6) {
        let login = json!({ "email": ADA, "password": password });
        statuses.push(world.browser().post_json("/api/auth/login", login).await.status);
    }
    assert_eq!(statuses, [[500].repeat(10), [429].repeat(2)].concat());
}

#[tokio::test]
async fn a_wrong_password_counts_even_if_the_client_leaves_before_the_answer() {
    let world = with_ada("").await;
    let body = json!({ "email": ADA, "password": OTHER_PASSWORD }).to_string();
    let request = format!(
        "POST /api/auth/login HTTP/1.1\r\nHost: braid.test\r\nContent-Type: application/json\r\n\
         Content-Length: {}\r\n\r\n{body}",
        body.len()
    );
    let mut connection = TcpStream::connect(world.socket_address()).await.unwrap();
    connection.write_all(request.as_bytes()).await.unwrap();
    drop(connection);
    let is_counted = async || world.count("passwords WHERE failures = 1").await == 1;
    eventually("the wrong password is counted", is_counted).await;
}
