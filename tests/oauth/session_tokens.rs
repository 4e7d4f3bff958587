//! Getting an access token with the session cookie, at `/account/token` and `/api/auth/token`.

use braid::support::Clock;
use jsonwebtoken::Algorithm;
use reqwest::Method;

use crate::harness::*;

const TOKEN: &str = "/api/auth/token";
const OTHER_APP: &str =
    "apps.other = { redirect_uris = ['http://other.test/a', 'http://other.test/b'] }";

async fn verify(world: &World, token: &str, algorithm: Algorithm, audience: &str) -> Value {
    verify_jwt(world, token, "at+jwt", algorithm, audience).await
}

#[tokio::test]
async fn a_token_has_exactly_these_claims() {
    let world = World::start().await;
    let token = world.browser().sign_in("google", "Ada").await.token();
    let claims = verify(&world, &token, Algorithm::ES256, "web").await;
    let now = world.clock.now().seconds();
    assert_eq!(
        claims,
        json!({
            "iss": BRAID, "sub": world.sql("SELECT id FROM users").await[0], "aud": "web", "client_id": "web",
            "scope": "openid profile email", "iat": now, "exp": now + 900, "jti": claims["jti"].as_str().unwrap(),
            "sid": world.sql("SELECT sid FROM sessions").await[0], "auth_time": now, "amr": ["fed"], "idp": "google",
            "email": "ada@example.com", "email_verified": true, "email_standing": "verified",
            "name": "Ada Marsh", "nickname": "ada", "roles": ["user"],
        })
    );
}

#[tokio::test]
async fn an_app_chooses_its_algorithm_audience_and_lifetime() {
    for (name, algorithm) in [("RS256", Algorithm::RS256), ("EdDSA", Algorithm::EdDSA)] {
        let settings = format!(
            "apps.web = {{ algorithm = '{name}', audience = 'urn:api', token_lifetime = '90s' }}"
        );
        let world = World::with(&settings, "").await;
        let token = world.browser().sign_in("google", "Ada").await.token();
        let claims = verify(&world, &token, algorithm, "urn:api").await;
        assert_eq!(claims["exp"], claims["iat"].as_i64().unwrap() + 90);
        assert_eq!(world.browser().bearer(&token).me().await["id"], claims["sub"]);
    }
}

#[tokio::test]
async fn custom_claims_are_any_json_and_replace_none_of_ours() {
    let world = World::start().await;
    let browser = world.signed_in("google", "Ada").await;
    for (name, value) in
        [("plan", r#"{"seats": 3}"#), ("sub", r#""other""#), ("Roles", r#"["admin"]"#)]
    {
        world.add_claim(name, value).await;
    }
    let claims = browser.get("/account/token?app=web").await.claims();
    assert_eq!((&claims["plan"], claims.get("Roles")), (&json!({ "seats": 3 }), None));
    assert_eq!(claims["sub"], browser.me().await["id"]);
}

#[tokio::test]
async fn all_three_deliveries_carry_the_token_and_the_state() {
    let state = "a b&c=\"<é>#";
    for delivery in ["fragment", "query", "form_post"] {
        let world = World::with(&format!("apps.web.delivery = '{delivery}'"), "").await;
        let browser = world.browser();
        let url = |route| with_param(&format!("{BRAID}{route}?app=web"), "state", Some(state));
        let chooser =
            browser.get(&url("/account/token")).await.expect_at("/login").click("Google").await;
        let callback = chooser.without_redirects().choose("Ada").await.location();
        for response in [
            browser.without_redirects().get(&callback).await,
            browser.without_redirects().get(&url("/account/token")).await,
        ] {
            assert_eq!(
                (response.header("Cache-Control"), response.header("Referrer-Policy")),
                ("no-store", "no-referrer")
            );
            let field = |name: &str| match delivery {
                "form_post" => {
                    response.attribute(&format!("form[action='{APP}'] [name={name}]"), "value")
                }
                _ => param(&response.location(), name),
            };
            assert_eq!(field("state").unwrap(), state);
            assert_eq!(claims_of(&field("token").unwrap())["aud"], "web");
            let start = if delivery == "query" { "?token=" } else { "#token=" };
            assert!(
                delivery == "form_post"
                    || response.location().starts_with(&format!("{APP}{start}"))
            );
        }
    }
}

#[tokio::test]
async fn an_unknown_app_or_uri_gets_a_page_and_never_a_redirect() {
    let world =
        World::with(&format!("{OTHER_APP}\napps.native.redirect_uris = ['com.example:/cb']"), "")
            .await;
    for browser in [world.browser(), world.signed_in("google", "Ada").await] {
        for route in ["/account/token", "/api/auth/challenge/google", "/login"] {
            for (query, status) in [
                ("app=nope", 400),
                ("app=WEB", 400),
                ("app=braid", 400),
                ("app=other", 400),
                ("app=web&app=other", 400),
                ("redirect_uri=http://app.test/callback", 400),
                ("app=web&redirect_uri=http://other.test/a", 400),
                ("app=web&redirect_uri=http://app.test/callback/", 400),
                ("app=web&redirect_uri=http://app.test/callback%3Fx", 400),
                (&format!("app=web&state={}", "s".repeat(1025)), 400),
                ("app=native", 403),
            ] {
                let page = browser.without_redirects().get(&format!("{route}?{query}")).await;
                assert_has(page.expect(status).header("Content-Type"), "text/html");
            }
        }
    }
}

#[tokio::test]
async fn the_longest_state_arrives_whole_even_after_an_expired_try() {
    let world = World::start().await;
    let state = "s".repeat(1024);
    let chooser =
        world.browser().get(&format!("/api/auth/challenge/google?app=web&state={state}")).await;
    assert!(param(&chooser.url, "state").unwrap().len() < 200);
    world.clock.advance(15 * MINUTE);
    let again = chooser.choose("Ada").await.expect_login_error("expired").click("Google").await;
    assert_eq!(param(&again.choose("Ada").await.url, "state").unwrap(), state);
}

#[tokio::test]
async fn without_an_app_the_token_is_shown_unless_there_is_a_default() {
    let world = World::start().await;
    let page =
        world.browser().get("/account/token").await.click("Google").await.choose("Ada").await;
    let token = page.expect_at("/account/success").select("#token").remove(0);
    assert_eq!(verify(&world, &token, Algorithm::ES256, BRAID).await["client_id"], "braid");

    let world = World::with("default_app = 'web'", "").await;
    let browser = world.signed_in("google", "Ada").await;
    assert_eq!(browser.get("/account/token").await.claims()["aud"], "web");
    assert_eq!(
        claims_of(browser.post_json(TOKEN, json!({})).await.json()["token"].as_str().unwrap())["aud"],
        "web"
    );
}

#[tokio::test]
async fn a_session_cookie_gets_a_token_and_a_bearer_token_does_not() {
    let world = World::start().await;
    let browser = world.signed_in("google", "Ada").await;
    let response = browser.post_json(TOKEN, json!({ "APP": "web" })).await.json();
    let token = response["token"].as_str().unwrap();
    assert_eq!(response, json!({ "token": token, "tokenType": "Bearer", "expiresIn": 900 }));
    world
        .browser()
        .bearer(token)
        .post_json(TOKEN, json!({}))
        .await
        .expect_problem(401, "unauthenticated");
    browser.post_json(TOKEN, json!({ "app": "nope" })).await.expect_problem(400, "unknown_app");
    for body in [json!({ "app": 7 }), json!(["web"])] {
        browser.post_json(TOKEN, body).await.expect_problem(400, "invalid_request");
    }
}

#[tokio::test]
async fn another_site_cannot_use_the_cookie() {
    let world = World::start().await;
    let browser = world.signed_in("google", "Ada").await;
    for route in [TOKEN, "/api/auth/logout"] {
        for origin in ["null", "http://elsewhere.test", "http://app.test:81"] {
            let response =
                browser.header("Origin", origin).post_json(route, json!({ "app": "web" })).await;
            response.expect_problem(403, "forbidden_origin");
            assert_eq!(response.header("Access-Control-Allow-Origin"), "");
        }
        browser
            .send(Method::POST, route, Some(("text/plain", "{}".into())))
            .await
            .expect_problem(415, "json_required");
        browser.send(Method::POST, route, None).await.expect_problem(415, "json_required");
    }
    assert_ne!(browser.me().await, json!(null));
}

#[tokio::test]
async fn an_apps_origin_gets_only_that_apps_tokens() {
    let world = World::with(OTHER_APP, "").await;
    let page = world.signed_in("google", "Ada").await.header("Origin", "http://app.test");
    let preflight = page.send(Method::OPTIONS, TOKEN, None).await;
    assert_has(preflight.expect(204).header("Access-Control-Allow-Headers"), "Content-Type");
    let response = page.post_json(TOKEN, json!({})).await;
    assert_eq!(response.header("Access-Control-Allow-Origin"), "http://app.test");
    assert_eq!(response.header("Access-Control-Allow-Credentials"), "true");
    assert_eq!(claims_of(response.json()["token"].as_str().unwrap())["aud"], "web");
    page.post_json(TOKEN, json!({ "app": "other" })).await.expect_problem(403, "forbidden_origin");
    for route in [
        "/account/success",
        "/account/token?app=web",
        "/api/auth/callback/google",
        "/API/Auth/Callback/google",
    ] {
        assert_eq!(
            page.without_redirects().get(route).await.header("Access-Control-Allow-Origin"),
            "",
            "{route}"
        );
    }
}

#[tokio::test]
async fn only_braids_own_unexpired_tokens_are_accepted() {
    let world = World::start().await;
    let elsewhere = World::start().await;
    let browser = world.browser();
    let token = browser.sign_in("google", "Ada").await.token();
    let bruno = world.browser().sign_in("google", "Bruno").await.token();
    let parts = |token: &str| token.split('.').map(String::from).collect::<Vec<_>>();
    let own = parts(&token);
    let other = parts(&bruno);
    for wrong in [
        elsewhere.browser().sign_in("google", "Ada").await.token(),
        format!("{}.{}.{}", own[0], other[1], own[2]),
        format!("eyJhbGciOiJub25lIn0.{}.", own[1]),
        String::new(),
    ] {
        // This browser also has a valid cookie, which must not make up for an invalid token.
        browser.bearer(&wrong).get("/api/auth/me").await.expect_problem(401, "unauthenticated");
    }
    world.clock.advance(15 * MINUTE - SECOND);
    assert_eq!(world.browser().bearer(&token).me().await["name"], "Ada Marsh");
    world.sql("UPDATE sessions SET user_key = 1").await;
    assert_eq!(world.browser().bearer(&bruno).me().await, json!(null));
    world.clock.advance(SECOND);
    assert_eq!(world.browser().bearer(&token).me().await, json!(null));
}

#[tokio::test]
async fn keys_sessions_and_tokens_survive_a_restart() {
    let mut world = World::start().await;
    let browser = world.browser();
    let token = browser.sign_in("google", "Ada").await.token();
    let keys = browser.jwks().await;
    world.restart().await;
    assert_eq!(browser.jwks().await, keys);
    assert_eq!(
        world.browser().bearer(&token).me().await["id"],
        browser.me().await["id"].as_str().unwrap()
    );
}

#[tokio::test]
async fn providers_are_listed_for_apps_that_draw_their_own_buttons() {
    let listed = World::start().await.browser().get("/api/auth/providers").await.json();
    let entry = |id: &str, label| json!({ "id": id, "label": label, "url": format!("{BRAID}/api/auth/challenge/{id}") });
    assert_eq!(
        listed,
        json!([
            entry("google", "Google"),
            entry("github", "GitHub"),
            entry("facebook", "Facebook")
        ])
    );
}

#[tokio::test]
async fn an_app_on_braids_own_origin_gets_its_own_token() {
    let world = World::with("apps.site.redirect_uris = ['http://braid.test/shop']", "").await;
    let response = world
        .signed_in("google", "Ada")
        .await
        .header("Origin", BRAID)
        .post_json(TOKEN, json!({}))
        .await;
    assert_eq!(claims_of(response.json()["token"].as_str().unwrap())["aud"], "site");
}

#[tokio::test]
async fn an_app_that_lists_its_grants_gets_tokens_by_no_other_route() {
    let cases = [
        ("plain", "name = 'Plain'", true, true),
        ("tv", "grants = ['device_code']", false, false),
        ("code", "grants = ['authorization_code']", false, false),
        ("forms", "grants = ['password']", true, false),
        ("page", "grants = ['authorization_code'], delivery = 'fragment'", false, true),
        ("server", "grants = ['password'], secret = 'a secret of some length'", false, false),
    ];
    let table = |(id, keys, _, _): (&str, &str, bool, bool)| {
        format!("apps.{id} = {{ redirect_uris = ['{APP}'], {keys} }}\n")
    };
    let world = World::with_mail(&cases.map(table).concat()).await;
    let ada = world.registered(ADA).await;
    for (app, _, by_password, by_session) in cases {
        let status = |is_allowed| if is_allowed { 200 } else { 403 };
        let login = json!({ "app": app, "email": ADA, "password": PASSWORD });
        let response = world.browser().post_json("/api/auth/token", login.clone()).await;
        if let Some(token) = response.expect(status(by_password)).json()["token"].as_str() {
            assert_eq!(world.browser().bearer(token).me().await["email"], ADA);
        }
        let logged_in = world.browser().post_json("/api/auth/login", login).await;
        logged_in.expect(status(by_password || by_session));
        ada.post_json("/api/auth/token", json!({ "app": app })).await.expect(status(by_session));
        assert_eq!(ada.get(&format!("/account/token?app={app}")).await.is_at_app(), by_session);
    }

    let admin = world.admin().await;
    admin.call("POST /apps", json!({ "id": "made", "redirectUris": [APP] })).await.expect(201);
    for (change, by_session) in [
        (json!({}), true),
        (json!({ "grants": ["device_code"] }), false),
        (json!({ "delivery": "query" }), true),
        (json!({ "name": "Made" }), true),
        (json!({ "delivery": null }), false),
    ] {
        admin.call("PATCH /apps/made", change).await.expect(200);
        assert_eq!(ada.get("/account/token?app=made").await.is_at_app(), by_session);
    }
}
