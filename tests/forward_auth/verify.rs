//! `/api/auth/verify`. `e2e/` puts real proxies in front of it.

use crate::harness::*;

const POLICIES: &str = "policies.members.roles = ['user']\npolicies.staff.roles = ['staff']\n\
                        policies.readers.scopes = ['orders:read']\n";

async fn ada_with_tokens(settings: &str) -> (World, Browser, TokenResponse) {
    let world = World::with_apps(&format!("{POLICIES}{settings}")).await;
    let browser = world.signed_in("google", "Ada").await;
    let tokens = world.app("web").tokens(&browser, "").await;
    (world, browser, tokens)
}

async fn verify(browser: &Browser, query: &str) -> Page {
    browser.get(&format!("/api/auth/verify?{query}")).await
}

#[tokio::test]
async fn the_user_is_described_in_five_percent_encoded_headers() {
    let (world, browser, tokens) = ada_with_tokens("").await;
    world.sql("UPDATE users SET name = 'Zoë, 100%\n'").await;
    world.sql("INSERT INTO roles (user_key, name, source) VALUES (1, 'a,b', 'admin'), (1, ' admin', 'admin')").await;
    let id = browser.me().await["id"].clone();
    for caller in [world.browser().bearer(tokens.access_token()), browser] {
        let response = verify(&caller, "app=web").await;
        let header =
            |name| response.expect(200).headers[&format!("X-Auth-{name}")].to_str().unwrap();
        assert_eq!(
            ["User", "Username", "Name", "Email", "Roles"].map(header),
            [id.as_str().unwrap(), "", "Zo%C3%AB%2C 100%25%0A", ADA, "%20admin,a%2Cb,user"]
        );
    }
}

#[tokio::test]
async fn a_policy_is_checked_against_the_users_current_roles() {
    let (world, browser, tokens) = ada_with_tokens("").await;
    for caller in [world.browser().bearer(tokens.access_token()), browser] {
        world.sql("UPDATE roles SET name = 'user'").await;
        for (policy, status) in
            [("members", 200), ("staff", 403), ("readers", 403), ("nope", 403), ("", 403)]
        {
            verify(&caller, &format!("app=web&policy={policy}")).await.expect(status);
        }
        world.sql("UPDATE roles SET name = 'staff'").await;
        verify(&caller, "app=web&policy=staff").await.expect(200);
    }
    verify(&world.browser(), "app=web&policy=nope").await.expect(401);
}

#[tokio::test]
async fn an_api_accepts_any_token_with_its_audience() {
    let (world, browser, of_web) = ada_with_tokens("default_app = 'web'").await;
    let server = world.app("server");
    let own = server
        .grant("client_credentials", &[("resource", "https://orders.test")])
        .await
        .expect_tokens();
    let by = |tokens: &TokenResponse| world.browser().bearer(tokens.access_token());
    assert_eq!(
        verify(&by(&own), "api=orders&policy=readers").await.expect(200).header("X-Auth-User"),
        "server"
    );
    verify(&by(&own), "api=orders&policy=members").await.expect(403);
    verify(&by(&server.tokens(&browser, "scope=orders:read").await), "api=orders&policy=readers")
        .await
        .expect(200);
    for (caller, query) in [
        (by(&own), "api=bills"),
        (by(&own), "app=server"),
        (by(&of_web), "api=orders"),
        (browser, "api=orders"),
        (by(&of_web), "api="),
        (by(&of_web), "app="),
    ] {
        verify(&caller, query).await.expect(401);
    }
}

#[tokio::test]
async fn the_guarded_apps_own_rules_hold_for_cookies_and_shared_audiences() {
    let settings = "apps.strict = { audience = 'web', require_second_factor = true }\n\
                    apps.closed = { audience = 'web', policy = 'staff' }\napps.twin.audience = 'web'";
    let (world, browser, tokens) = ada_with_tokens(settings).await;
    for caller in [&world.browser().bearer(tokens.access_token()), &browser] {
        for (app, status) in [("twin", 200), ("strict", 401), ("closed", 403), ("nope", 401)] {
            verify(caller, &format!("app={app}")).await.expect(status);
        }
    }
    for (origin, app, status) in [
        ("http://app.test", "web", 200),
        ("http://app.test", "twin", 403),
        ("http://other.test", "web", 403),
    ] {
        verify(&browser.header("Origin", origin), &format!("app={app}")).await.expect(status);
    }
}

#[tokio::test]
async fn a_401_says_why() {
    let (world, browser, tokens) = ada_with_tokens("").await;
    let token = tokens.access_token();
    let of_server = world.app("server").tokens(&browser, "").await;
    let why = async |header: &str| {
        let response = verify(&world.browser().header("Authorization", header), "app=web").await;
        assert_has(
            response.expect(401).header("WWW-Authenticate"),
            "Bearer error=\"invalid_token\", error_description=",
        );
        response.header("WWW-Authenticate").to_owned()
    };
    assert_eq!(
        verify(&world.browser(), "app=web").await.expect(401).header("WWW-Authenticate"),
        "Bearer"
    );
    for (header, reason) in [
        (token.to_owned(), "does not start with Bearer"),
        (format!("Bearer bearer {token}"), "Bearer twice"),
        ("Bearer".into(), "no token after"),
        ("Bearer undefined".into(), "malformed"),
        (format!("Bearer {}", tokens.get("id_token")), "an ID token"),
        (format!("Bearer {}", of_server.access_token()), "another audience"),
    ] {
        assert_has(&why(&header).await, reason);
    }
    verify(&browser.bearer("undefined"), "app=web").await.expect(401);
    browser.get("/account").await.click("Sign out").await;
    assert_has(&why(&format!("Bearer {token}")).await, "has ended");
    world.clock.advance(15 * MINUTE);
    assert_has(&why(&format!("Bearer {token}")).await, "expired");
}

#[tokio::test]
async fn a_token_in_the_original_query_counts_only_where_the_app_allows_it() {
    let (world, browser, of_web) = ada_with_tokens("apps.web.token_in_query = true").await;
    let of_server = world.app("server").tokens(&browser, "scope=orders:read").await;
    for header in ["X-Original-URI", "X-Forwarded-Uri"] {
        for (tokens, query, status) in [
            (&of_web, "app=web", 200),
            (&of_server, "app=server", 401),
            (&of_server, "api=orders", 401),
        ] {
            let socket = world
                .browser()
                .header(header, &format!("/hub?id=1&access_token={}", tokens.access_token()));
            verify(&socket, query).await.expect(status);
        }
    }
}

#[tokio::test]
async fn a_misspelt_parameter_lets_nobody_pass_and_an_unverified_email_is_not_passed_on() {
    let world = World::with("accounts.require_confirmed_email = false", "").await;
    let stranger = world.browser().register("chief@acme.example", PASSWORD).await.browser;
    let misspelt = stranger.get("/api/auth/verify?app=web&polcy=staff").await;
    misspelt.expect_invalid("polcy", "unknown_field");

    let passed = stranger.get("/api/auth/verify?app=web").await;
    assert_eq!(passed.expect(200).headers["X-Auth-Email"], "");
    let likely = world.signed_in("facebook", "Ada").await;
    assert_eq!(likely.get("/api/auth/verify?app=web").await.header("X-Auth-Email"), ADA);
}

#[tokio::test]
async fn a_token_that_has_passed_vouches_for_no_altered_copy_and_still_ends() {
    let (world, browser, tokens) = ada_with_tokens("").await;
    let status = async |token: &str| verify(&world.browser().bearer(token), "app=web").await.status;
    let token = tokens.access_token();
    let later = world.app("web").tokens(&browser, "").await;
    let (signed, _) = token.rsplit_once('.').unwrap();
    let (_, other_signature) = later.access_token().rsplit_once('.').unwrap();
    for _ in 0..2 {
        assert_eq!(status(token).await, 200);
        assert_eq!(status(later.access_token()).await, 200);
        assert_eq!(status(&format!("{signed}.{other_signature}")).await, 401);
    }
    world.app("web").call("revoke", &[("token", token)]).await.expect(200);
    assert_eq!(status(token).await, 401);
    assert_eq!(status(later.access_token()).await, 200);
    world.clock.advance(DAY);
    assert_eq!(status(later.access_token()).await, 401);
}
