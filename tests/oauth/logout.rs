//! What ends a grant, and how apps ask for it and hear of it.

use jsonwebtoken::Algorithm;

use crate::harness::*;

const BYE: &str = "post_logout_redirect_uri=http://app.test/bye&state=s+2";

struct Scene {
    world: World,
    listener: Stub,
    browser: Browser,
    server: Relying,
    tokens: Granted,
}

impl Scene {
    async fn new() -> Self {
        let listener = Stub::start().await;
        listener.answer("/logout", Canned::ok(""));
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

    /// Every logout token that the app has been sent.
    async fn notices(&self) -> Vec<String> {
        let outbox = self.world.braid.logout_outbox().await.unwrap();
        while outbox.send_due().await.unwrap() {}
        let token = |body: &str| body.strip_prefix("logout_token=").unwrap().to_owned();
        self.listener.seen("/logout").iter().map(|seen| token(&seen.body)).collect()
    }

    fn hint(&self) -> String {
        format!("id_token_hint={}", self.tokens.get("id_token"))
    }
}

#[tokio::test]
async fn every_way_out_ends_the_grant_and_tells_the_app() {
    for (way, spares_the_other) in [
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
        println!("{way}");
        let scene = Scene::new().await;
        let Scene { world, browser, server, tokens, .. } = &scene;
        let other = world.browser();
        other.log_in(ADA, PASSWORD).await;
        let others = server.tokens(&other, "").await;
        let press =
            async |browser: &Browser, label| drop(browser.get("/account").await.click(label).await);
        let logout = format!("/connect/logout?{}", scene.hint());
        let new_password = [("password", OTHER_PASSWORD)];
        match way {
            "account page" => press(browser, "Sign out").await,
            "JSON by cookie" => drop(browser.log_out().await),
            "JSON by token" => {
                drop(world.browser().bearer(tokens.access()).post("/api/auth/logout", &[]).await)
            }
            "app's link" => drop(browser.get(&logout).await),
            "app's link without the cookie" => drop(world.browser().get(&logout).await),
            "from the other browser" => press(&other, "End session").await,
            "new password in the other browser" => drop(
                other.get("/account/password").await.submit("Save password", &new_password).await,
            ),
            "first factor in the other browser" => drop(Phone::set_up(world, &other).await),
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
        server.expect_ended(tokens).await;
        server.refresh(&others).await.expect(if spares_the_other { 200 } else { 400 });
        let sids: Vec<Value> =
            scene.notices().await.iter().map(|token| claims_of(token)["sid"].clone()).collect();
        assert!(sids.contains(&tokens.claims("id_token")["sid"]));
        assert_eq!(sids.len(), if spares_the_other { 1 } else { 2 });
    }
}

#[tokio::test]
async fn a_logout_token_is_sent_until_the_app_takes_it() {
    let scene = Scene::new().await;
    scene.listener.answer("/logout", Canned::new(500, ""));
    scene.browser.log_in(ADA, PASSWORD).await;
    assert_eq!(scene.notices().await.len(), 0);
    scene.browser.get("/account").await.click("Sign out").await;
    let token = scene.notices().await.remove(0);
    let claims = verify_as(&scene.world, &token, "logout+jwt", Algorithm::RS256, "server").await;
    let signed_in = scene.tokens.claims("id_token");
    let issued = claims["iat"].as_i64().unwrap();
    assert_eq!(
        claims,
        json!({
            "iss": BRAID, "aud": "server", "sub": signed_in["sub"], "sid": signed_in["sid"],
            "iat": issued, "exp": issued + 120, "jti": claims["jti"].as_str().unwrap(),
            "events": { "http://schemas.openid.net/event/backchannel-logout": {} },
        })
    );
    scene.browser.get(&format!("/connect/logout?id_token_hint={token}")).await.expect(400);

    scene.listener.answer("/logout", Canned::ok(""));
    for _ in 0..2 {
        scene.world.clock.advance(DAY);
        assert_eq!(scene.notices().await.len(), 2);
    }
}

#[tokio::test]
async fn someone_else_signing_in_ends_the_session_but_not_offline_access() {
    let scene = Scene::new().await;
    let online = scene.server.tokens(&scene.browser, "scope=openid").await;
    scene.browser.sign_in("google", "Bruno").await.token();
    assert_eq!(scene.notices().await.len(), 1);
    scene.server.userinfo(&online).await.expect(401);
    scene.server.refresh(&scene.tokens).await.granted();
}

#[tokio::test]
async fn signing_out_ends_offline_grants_even_after_the_session_has_expired() {
    for way in ["link", "JSON", "after signing in again"] {
        let scene = Scene::new().await;
        scene.world.clock.advance(31 * DAY);
        let tokens = scene.server.refresh(&scene.tokens).await.granted();
        match way {
            "link" => drop(scene.browser.get("/connect/logout").await.click("Sign out").await),
            "JSON" => drop(scene.browser.log_out().await),
            _ => {
                scene.browser.log_in(ADA, PASSWORD).await;
                assert_eq!(scene.notices().await.len(), 0);
                scene.browser.get("/account").await.click("Sign out").await;
            }
        }
        scene.server.expect_ended(&tokens).await;
        assert_eq!(scene.notices().await.len(), 1, "{way}");
    }
}

#[tokio::test]
async fn an_unreadable_hint_does_not_keep_anyone_signed_in() {
    let scene = Scene::new().await;
    let asking = scene
        .browser
        .get(&format!("/connect/logout?id_token_hint=a.b.c&client_id=server&{BYE}"))
        .await;
    asking.expect(400).click("Sign out").await.expect_at("/login");
    scene.server.expect_ended(&scene.tokens).await;
}

#[tokio::test]
async fn an_old_hint_signs_out_unasked_and_leads_back() {
    let scene = Scene::new().await;
    scene.world.clock.advance(DAY);
    let fields = [
        ("id_token_hint", scene.tokens.get("id_token")),
        ("post_logout_redirect_uri", "http://app.test/bye"),
        ("state", "s 2"),
    ];
    for _ in 0..2 {
        assert_eq!(
            scene.browser.post("/connect/logout", &fields).await.url,
            "http://app.test/bye?state=s+2"
        );
        assert_eq!(scene.browser.me().await, json!(null));
    }
}

#[tokio::test]
async fn without_this_sessions_hint_the_person_is_asked() {
    let scene = Scene::new().await;
    for (query, ends_at) in [
        (String::new(), format!("{BRAID}/login?notice=signed_out")),
        (format!("client_id=server&{BYE}"), "http://app.test/bye?state=s+2".into()),
        (format!("{}&{BYE}", scene.hint()), "http://app.test/bye?state=s+2".into()),
    ] {
        let bruno = scene.world.signed_in("google", "Bruno").await;
        let asking = bruno.get(&format!("/connect/logout?{query}")).await;
        asking.submit("Sign out", &[("form_token", "forged")]).await.expect(403);
        assert_ne!(bruno.me().await, json!(null));
        assert_eq!((asking.click("Sign out").await.url, bruno.me().await), (ends_at, json!(null)));
    }
}

#[tokio::test]
async fn a_wrong_request_signs_nobody_out_and_leads_nowhere() {
    let scene = Scene::new().await;
    for query in [
        BYE.to_owned(),
        format!("client_id=web&{BYE}"),
        "client_id=nope".into(),
        format!("{}&client_id=web", scene.hint()),
        format!("{}x", scene.hint()),
        format!("{}&post_logout_redirect_uri={APP}", scene.hint()),
        format!("id_token_hint={}", scene.tokens.access()),
    ] {
        scene.browser.once().get(&format!("/connect/logout?{query}")).await.expect(400);
    }
    scene.server.refresh(&scene.tokens).await.granted();
}

#[tokio::test]
async fn a_change_to_the_sign_in_methods_ends_a_copy_of_the_cookie_and_all_that_it_got() {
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
            "first factor" => drop(Phone::set_up(&world, &browser).await),
            _ => {
                let token = account.form_token();
                browser.post("/account/authenticator/remove", &[("form_token", &token)]).await;
            }
        }
        assert_eq!(browser.me().await["email"], ADA, "{change}");
        assert_eq!(copy.me().await, json!(null), "{change}");
        assert_eq!(world.browser().bearer(&bare).me().await, json!(null), "{change}");
        server.expect_ended(&tokens).await;
    }
}
