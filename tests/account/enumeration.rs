//! User enumeration: no response reveals whether an email has an account.

use std::time::{Duration, Instant};

use crate::harness::*;

#[tokio::test]
async fn responses_are_the_same_whether_or_not_an_email_has_an_account() {
    let world = World::with_mail("").await;
    world.registered("confirmed@example.com").await;
    world.browser().register("pending@example.com", PASSWORD).await;
    world.signed_in("google", "provider@example.com").await;
    world.mails().await;
    let people =
        ["confirmed", "pending", "provider", "nobody"].map(|name| format!("{name}@example.com"));
    let browser = world.browser();
    browser.get("/login").await;
    // `login` comes again last, to try the password that `register` has just stored.
    for route in ["login", "token", "resetPassword", "emailConfirm", "register", "login"] {
        let mut responses = Vec::new();
        for email in &people {
            let commits = world.count("events").await;
            let answer = browser.post_credentials(route, email, OTHER_PASSWORD).await;
            let mut headers = answer.headers.clone();
            headers.remove("X-Request-Id").and(headers.remove("Date")).unwrap();
            responses.push((
                answer.status,
                answer.body,
                headers,
                world.count("events").await - commits,
            ));
        }
        assert!(responses.iter().all(|answer| *answer == responses[0]), "{route}: {responses:#?}");
        assert_eq!(
            (responses[0].0, responses[0].3),
            (if ["login", "token"].contains(&route) { 401 } else { 202 }, 1)
        );
    }
    let page = async |email: &str| {
        let page = browser.register(email, PASSWORD).await;
        page.body.replace(email, "").replace(&page.form_token(), "")
    };
    assert_eq!(page(&people[0]).await, page("free@example.com").await);
}

/// An existing account costs a few more queries. A minimum response time hides the difference.
#[tokio::test]
async fn responses_that_could_reveal_an_account_take_at_least_100_ms() {
    let world = World::with_mail("rate_limits.enabled = false").await;
    world.registered(ADA).await;
    let browser = world.browser();
    for (route, status) in [
        ("login", 401),
        ("token", 401),
        ("resetPassword", 202),
        ("emailConfirm", 202),
        ("register", 202),
    ] {
        // Several tries, because on a busy machine one could be slow enough by chance.
        for email in [ADA, "nobody@example.com"].repeat(3) {
            let start = Instant::now();
            let response = browser.post_credentials(route, email, OTHER_PASSWORD).await;
            let elapsed = start.elapsed();
            response.expect(status);
            assert!(elapsed >= Duration::from_millis(100), "{route} for {email}: {elapsed:?}");
        }
    }
}
