//! The session cookie, and a session's lifetime.

use crate::harness::*;

async fn session_cookie(world: &World) -> String {
    let browser = world.browser();
    let response =
        browser.without_redirects().get(&browser.callback_url("google", "Ada").await).await;
    let mut cookies = response.headers.get_all("Set-Cookie").iter().flat_map(|line| line.to_str());
    cookies.find(|line| line.contains("braid_session=")).unwrap().to_owned()
}

#[tokio::test]
async fn the_session_cookie_is_persistent_http_only_and_host_prefixed_under_https() {
    let attributes = |line: &str| line.split("; ").skip(1).map(String::from).collect::<Vec<_>>();
    let plain = session_cookie(&World::start().await).await;
    assert!(plain.starts_with("braid_session="));
    assert_eq!(attributes(&plain), ["HttpOnly", "SameSite=Lax", "Path=/", "Max-Age=7776000"]);
    let secure =
        session_cookie(&World::with("server.public_url = 'https://braid.test'", "").await).await;
    assert!(secure.starts_with("__Host-braid_session="));
    assert_eq!(
        attributes(&secure),
        ["HttpOnly", "SameSite=Lax", "Secure", "Path=/", "Max-Age=7776000"]
    );
}

#[tokio::test]
async fn a_session_ends_when_idle_and_at_its_absolute_limit_however_busy() {
    let world = World::with("sessions = { idle = '2d', absolute = '5d' }", "").await;
    let busy = world.signed_in("google", "Ada").await;
    let idle = world.signed_in("google", "Ada").await;
    for day in 1..=5 {
        world.clock.advance(DAY);
        assert_eq!(busy.me().await.is_null(), day == 5, "day {day}");
        if day == 2 {
            assert!(idle.me().await.is_null());
        }
    }
}

#[tokio::test]
async fn each_sign_in_rotates_the_session_cookie() {
    let world = World::start().await;
    let browser = world.browser();
    let adas_token = browser.sign_in("google", "Ada").await.token();
    for person in ["Ada", "Bruno"] {
        let before = browser.copy();
        browser.sign_in("github", person).await.token();
        assert!(before.me().await.is_null());
        assert_has(browser.me().await["name"].as_str().unwrap(), person);
    }
    assert!(world.browser().bearer(&adas_token).me().await.is_null());
}

#[tokio::test]
async fn logout_by_form_cookie_or_token_ends_only_that_session() {
    let world = World::start().await;
    let other_device = world.signed_in("google", "Ada").await;
    for method in ["form", "cookie", "token"] {
        let browser = world.browser();
        let token = browser.sign_in("google", "Ada").await.token();
        let stolen = browser.copy();
        match method {
            "form" => browser.get("/account").await.click("Sign out").await.expect_at("/login"),
            "cookie" => browser.log_out().await.expect(204),
            _ => world.browser().bearer(&token).post("/api/auth/logout", &[]).await.expect(204),
        };
        assert!(
            stolen.me().await.is_null() && world.browser().bearer(&token).me().await.is_null(),
            "{method}"
        );
    }
    assert!(!other_device.me().await.is_null());
    world.browser().log_out().await.expect(204);
}

#[tokio::test]
async fn the_database_holds_no_cookie() {
    let world = World::start().await;
    let browser = world.signed_in("google", "Ada").await;
    let stored = world.sql("SELECT sid || cookie_hash FROM sessions").await.concat();
    assert_eq!(browser.cookie_values().iter().filter(|value| !stored.contains(*value)).count(), 3);
}

#[tokio::test]
async fn a_disabled_users_session_and_grant_open_nothing_even_if_they_were_never_ended() {
    let world = World::with_apps("").await;
    let ada = world.signed_in("google", "Ada").await;
    let web = world.app("web");
    let tokens = web.tokens(&ada, "").await;
    world.sql("UPDATE users SET disabled = true").await;
    assert!(ada.me().await.is_null());
    web.expect_revoked(&tokens).await;
}
