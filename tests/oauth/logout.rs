//! Logout: what revokes a grant, RP-initiated logout and back-channel logout.

use jsonwebtoken::Algorithm;

use crate::harness::*;

const LOGOUT_REDIRECT: &str = "post_logout_redirect_uri=http://app.test/bye&state=s+2";

struct Fixture {
    world: World,
    listener: Stub,
    browser: Browser,
    server: OAuthClient,
    tokens: TokenResponse,
}

impl Fixture {
    async fn new() -> Self {
        let listener = Stub::start().await;
        listener.respond("/logout", StubResponse::ok(""));
        let world = World::with_apps(&format!(
            "apps.server.backchannel_logout_uri = '{}/logout'",
            listener.origin
        ))
        .await;
        let browser = world.registered(ADA).await;
        let server = world.app("server");
        let tokens = server.tokens(&browser, "").await;
        Self { world, listener, browser, server, tokens }
    }

    /// Sends the queued logout tokens, and returns all that the app has received.
    async fn logout_tokens(&self) -> Vec<String> {
        let outbox = self.world.braid.logout_outbox().await.unwrap();
        while outbox.send_due().await.unwrap() {}
        let token = |body: &str| body.strip_prefix("logout_token=").unwrap().to_owned();
        self.listener.requests_to("/logout").iter().map(|request| token(&request.body)).collect()
    }

    fn hint(&self) -> String {
        format!("id_token_hint={}", self.tokens.get("id_token"))
    }
}

#[tokio::test]
async fn every_kind_of_logout_revokes_the_grant_and_sends_a_backchannel_logout() {
    for (logout_method, spares_the_other) in [
        ("account page", true),
        ("JSON by cookie", true),
        ("JSON by token", true),
        ("app's link", true),
        ("app's link without the cookie", true),
        ("from the other browser", true),
        ("new password in the other browser", false),
        ("first factor in the other browser", false),
        ("remove access", false),
        ("everywhere", false),
        ("reset", false),
        ("disable", false),
        ("delete", false),
    ] {
        println!("{logout_method}");
        let fixture = Fixture::new().await;
        let Fixture { world, browser, server, tokens, .. } = &fixture;
        let other = world.browser();
        other.log_in(ADA, PASSWORD).await;
        let others = server.tokens(&other, "").await;
        let press =
            async |browser: &Browser, label| drop(browser.get("/account").await.click(label).await);
        let logout = format!("/connect/logout?{}", fixture.hint());
        let new_password = [("password", OTHER_PASSWORD)];
        match logout_method {
            "account page" => press(browser, "Sign out").await,
            "JSON by cookie" => drop(browser.log_out().await),
            "JSON by token" => drop(
                world.browser().bearer(tokens.access_token()).post("/api/auth/logout", &[]).await,
            ),
            "app's link" => drop(browser.get(&logout).await),
            "app's link without the cookie" => drop(world.browser().get(&logout).await),
            "from the other browser" => press(&other, "End session").await,
            "new password in the other browser" => drop(
                other.get("/account/password").await.submit("Save password", &new_password).await,
            ),
            "first factor in the other browser" => drop(Authenticator::set_up(world, &other).await),
            "remove access" => press(browser, "Remove access").await,
            "everywhere" => press(&other, "Sign out everywhere").await,
            "reset" => {
                drop(world.reset_page(ADA).await.submit("Save password", &new_password).await)
            }
            "disable" => {
                for disabled in [true, false] {
                    world.set_disabled(disabled).await;
                }
            }
            _ => {
                other.delete_user(&other.id().await).await.expect(204);
            }
        }
        server.expect_revoked(tokens).await;
        server.refresh(&others).await.expect(if spares_the_other { 200 } else { 400 });
        let sids: Vec<Value> = fixture
            .logout_tokens()
            .await
            .iter()
            .map(|token| claims_of(token)["sid"].clone())
            .collect();
        assert!(sids.contains(&tokens.claims("id_token")["sid"]));
        assert_eq!(sids.len(), if spares_the_other { 1 } else { 2 });
    }
}

#[tokio::test]
async fn a_backchannel_logout_token_is_retried_until_the_client_accepts_it() {
    let fixture = Fixture::new().await;
    fixture.listener.respond("/logout", StubResponse::new(500, ""));
    fixture.browser.log_in(ADA, PASSWORD).await;
    assert_eq!(fixture.logout_tokens().await.len(), 0);
    fixture.browser.get("/account").await.click("Sign out").await;
    let token = fixture.logout_tokens().await.remove(0);
    let claims = verify_jwt(&fixture.world, &token, "logout+jwt", Algorithm::RS256, "server").await;
    let signed_in = fixture.tokens.claims("id_token");
    let issued = claims["iat"].as_i64().unwrap();
    assert_eq!(
        claims,
        json!({
            "iss": BRAID, "aud": "server", "sub": signed_in["sub"], "sid": signed_in["sid"],
            "iat": issued, "exp": issued + 120, "jti": claims["jti"].as_str().unwrap(),
            "events": { "http://schemas.openid.net/event/backchannel-logout": {} },
        })
    );
    fixture.browser.get(&format!("/connect/logout?id_token_hint={token}")).await.expect(400);

    fixture.listener.respond("/logout", StubResponse::ok(""));
    for _ in 0..2 {
        fixture.world.clock.advance(DAY);
        assert_eq!(fixture.logout_tokens().await.len(), 2);
    }
}

#[tokio::test]
async fn someone_else_signing_in_ends_the_session_but_not_offline_access() {
    let fixture = Fixture::new().await;
    let online = fixture.server.tokens(&fixture.browser, "scope=openid").await;
    fixture.browser.sign_in("google", "Bruno").await.token();
    assert_eq!(fixture.logout_tokens().await.len(), 1);
    fixture.server.userinfo(&online).await.expect(401);
    fixture.server.refresh(&fixture.tokens).await.expect_tokens();
}

#[tokio::test]
async fn logout_revokes_offline_access_even_after_the_session_has_expired() {
    for logout_method in ["link", "JSON", "after signing in again"] {
        let fixture = Fixture::new().await;
        fixture.world.clock.advance(31 * DAY);
        let tokens = fixture.server.refresh(&fixture.tokens).await.expect_tokens();
        match logout_method {
            "link" => drop(fixture.browser.get("/connect/logout").await.click("Sign out").await),
            "JSON" => drop(fixture.browser.log_out().await),
            _ => {
                fixture.browser.log_in(ADA, PASSWORD).await;
                assert_eq!(fixture.logout_tokens().await.len(), 0);
                fixture.browser.get("/account").await.click("Sign out").await;
            }
        }
        fixture.server.expect_revoked(&tokens).await;
        assert_eq!(fixture.logout_tokens().await.len(), 1, "{logout_method}");
    }
}

#[tokio::test]
async fn an_invalid_id_token_hint_does_not_prevent_logout() {
    let fixture = Fixture::new().await;
    let prompt_page = fixture
        .browser
        .get(&format!("/connect/logout?id_token_hint=a.b.c&client_id=server&{LOGOUT_REDIRECT}"))
        .await;
    prompt_page.expect(400).click("Sign out").await.expect_at("/login");
    fixture.server.expect_revoked(&fixture.tokens).await;
}

#[tokio::test]
async fn an_expired_id_token_hint_logs_out_without_confirmation_and_redirects() {
    let fixture = Fixture::new().await;
    fixture.world.clock.advance(DAY);
    let fields = [
        ("id_token_hint", fixture.tokens.get("id_token")),
        ("post_logout_redirect_uri", "http://app.test/bye"),
        ("state", "s 2"),
    ];
    for _ in 0..2 {
        assert_eq!(
            fixture.browser.post("/connect/logout", &fields).await.url,
            "http://app.test/bye?state=s+2"
        );
        assert_eq!(fixture.browser.me().await, json!(null));
    }
}

#[tokio::test]
async fn without_this_sessions_id_token_hint_logout_needs_confirmation() {
    let fixture = Fixture::new().await;
    for (query, ends_at) in [
        (String::new(), format!("{BRAID}/login?notice=signed_out")),
        (format!("client_id=server&{LOGOUT_REDIRECT}"), "http://app.test/bye?state=s+2".into()),
        (format!("{}&{LOGOUT_REDIRECT}", fixture.hint()), "http://app.test/bye?state=s+2".into()),
    ] {
        let bruno = fixture.world.signed_in("google", "Bruno").await;
        let prompt_page = bruno.get(&format!("/connect/logout?{query}")).await;
        prompt_page.submit("Sign out", &[("form_token", "forged")]).await.expect(403);
        assert_ne!(bruno.me().await, json!(null));
        assert_eq!(
            (prompt_page.click("Sign out").await.url, bruno.me().await),
            (ends_at, json!(null))
        );
    }
}

#[tokio::test]
async fn an_invalid_logout_request_neither_logs_out_nor_redirects() {
    let fixture = Fixture::new().await;
    for query in [
        LOGOUT_REDIRECT.to_owned(),
        format!("client_id=web&{LOGOUT_REDIRECT}"),
        "client_id=nope".into(),
        format!("{}&client_id=web", fixture.hint()),
        format!("{}x", fixture.hint()),
        format!("{}&post_logout_redirect_uri={APP}", fixture.hint()),
        format!("id_token_hint={}", fixture.tokens.access_token()),
    ] {
        fixture
            .browser
            .without_redirects()
            .get(&format!("/connect/logout?{query}"))
            .await
            .expect(400);
    }
    fixture.server.refresh(&fixture.tokens).await.expect_tokens();
}

#[tokio::test]
async fn changing_a_sign_in_method_revokes_a_copied_cookie_and_its_tokens() {
    let world = World::with_apps("").await;
    let browser = world.registered(ADA).await;
    browser.connect("google", "Ada").await;
    let server = world.app("server");
    for change in ["password", "disconnect", "first factor", "remove factor"] {
        let copy = browser.copy();
        let tokens = server.tokens(&copy, "").await;
        let bare = copy.get("/account/token?app=web").await.token();
        let account = browser.get("/account").await;
        match change {
            "password" => {
                let form = browser.get("/account/password").await;
                form.submit("Save", &[("password", OTHER_PASSWORD)]).await.expect(200);
            }
            "disconnect" => assert_eq!(account.click("Disconnect").await.status, 200),
            "first factor" => drop(Authenticator::set_up(&world, &browser).await),
            _ => {
                let token = account.form_token();
                browser.post("/account/authenticator/remove", &[("form_token", &token)]).await;
            }
        }
        assert_eq!(browser.me().await["email"], ADA, "{change}");
        assert_eq!(copy.me().await, json!(null), "{change}");
        assert_eq!(world.browser().bearer(&bare).me().await, json!(null), "{change}");
        server.expect_revoked(&tokens).await;
    }
}
