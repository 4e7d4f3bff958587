//! How a client authenticates, and the rate limit on guesses at its secret.

use crate::harness::*;

#[tokio::test]
async fn guesses_at_a_client_secret_are_rate_limited_without_locking_the_client_out() {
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

#[tokio::test]
async fn a_client_authenticates_by_client_secret_basic_or_post_only() {
    let world = World::with_apps("").await;
    let ask = async |header: &str, fields: &[(&str, &str)]| {
        let program = if header.is_empty() {
            world.browser()
        } else {
            world.browser().header("Authorization", header)
        };
        program
            .post("/connect/token", &[fields, &[("grant_type", "client_credentials")]].concat())
            .await
    };
    let id = ("client_id", "server");
    let secret = ("client_secret", SERVER_SECRET);
    let unencoded = basic("server", SERVER_SECRET);
    ask("", &[id, secret]).await.expect_tokens();
    ask(&unencoded, &[id]).await.expect_tokens();
    for (header, fields, status, error) in [
        ("", &[][..], 401, "invalid_client"),
        ("", &[id], 401, "invalid_client"),
        ("", &[id, ("client_secret", "wrong")], 401, "invalid_client"),
        ("", &[("client_id", "nope"), secret], 401, "invalid_client"),
        ("", &[("client_id", "web"), secret], 401, "invalid_client"),
        (&basic("server", ""), &[], 401, "invalid_client"),
        (&basic("server", "wrong"), &[], 401, "invalid_client"),
        ("Basic !", &[id, secret], 401, "invalid_client"),
        (&unencoded, &[secret], 400, "invalid_request"),
        (&unencoded, &[("client_id", "web")], 400, "invalid_request"),
        ("", &[id, id, secret], 400, "invalid_request"),
        ("", &[("client_id", "web")], 400, "unauthorized_client"),
        (&basic("web", ""), &[], 400, "unauthorized_client"),
    ] {
        let response = ask(header, fields).await;
        response.expect_oauth_error(status, error);
        assert_eq!(
            response.header("WWW-Authenticate").starts_with("Basic"),
            status == 401 && !header.is_empty()
        );
    }
}
