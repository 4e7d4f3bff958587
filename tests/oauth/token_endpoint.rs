//! The token endpoint: who may ask, and every grant but the code.

use futures_util::future::join_all;
use reqwest::Method;

use crate::harness::*;

const TOKEN: &str = "/connect/token";

async fn granted(settings: &str) -> (World, Browser, Relying, Granted) {
    let world = World::with_apps(settings).await;
    let browser = world.registered(ADA).await;
    let web = world.app("web");
    let tokens = web.tokens(&browser, "").await;
    (world, browser, web, tokens)
}

#[tokio::test]
async fn an_app_is_known_by_basic_or_form_and_by_nothing_less() {
    let world = World::with_apps("").await;
    let ask = async |header: &str, fields: &[(&str, &str)]| {
        let program = if header.is_empty() {
            world.browser()
        } else {
            world.browser().header("Authorization", header)
        };
        program.post(TOKEN, &[fields, &[("grant_type", "client_credentials")]].concat()).await
    };
    let id = ("client_id", "server");
    let secret = ("client_secret", SERVER_SECRET);
    let unencoded = basic("server", SERVER_SECRET);
    ask("", &[id, secret]).await.granted();
    ask(&unencoded, &[id]).await.granted();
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
        let answer = ask(header, fields).await;
        answer.expect_oauth(status, error);
        assert_eq!(
            answer.header("WWW-Authenticate").starts_with("Basic"),
            status == 401 && !header.is_empty()
        );
    }
}

#[tokio::test]
async fn a_malformed_request_gets_an_oauth_error() {
    let world = World::with_apps("").await;
    let program = world.browser();
    let server = world.app("server");
    server.call("token", &[]).await.expect_oauth(400, "invalid_request");
    server.grant("implicit", &[]).await.expect_oauth(400, "unsupported_grant_type");
    for grant in ["authorization_code", "refresh_token", "password", DEVICE_GRANT] {
        server.grant(grant, &[]).await.expect_oauth(400, "invalid_request");
        for junk in ["x", "\0", "braid_rt_0-0-\0", "braid_rt_99999999999999999999-0-0"] {
            let fields = ["code", "refresh_token", "device_code", "username", "password"]
                .map(|name| (name, junk));
            server.grant(grant, &fields).await.expect_oauth(400, "invalid_grant");
        }
    }
    program
        .post_json(TOKEN, json!({ "grant_type": "password" }))
        .await
        .expect_oauth(400, "invalid_request");
    program.get(TOKEN).await.expect_oauth(405, "invalid_request");
    server
        .call("token", &[("pad", &"x".repeat(70_000))])
        .await
        .expect_oauth(413, "invalid_request");
}

#[tokio::test]
async fn pages_of_apps_may_call_it_without_the_cookie() {
    let world = World::with_apps("").await;
    for (origin, allowed) in
        [("http://app.test", true), ("http://partner.test", true), ("http://other.test", false)]
    {
        for method in [Method::OPTIONS, Method::POST] {
            let answer = world.browser().header("Origin", origin).send(method, TOKEN, None).await;
            assert_eq!(answer.header("Access-Control-Allow-Origin") == origin, allowed);
            assert_eq!(answer.header("Access-Control-Allow-Credentials"), "");
        }
    }
}

#[tokio::test]
async fn a_refresh_token_keeps_an_app_signed_in_after_its_session_expires() {
    let (world, browser, web, first) = granted(
        "sessions.absolute = '1d'\napps.web.scopes = 'openid,profile,email,offline_access,account'",
    )
    .await;
    let mut tokens = web.tokens(&browser, "scope=openid+offline_access+account").await;
    for _ in 0..3 {
        world.clock.advance(89 * DAY);
        world.run_upkeep().await;
        let renewed = web.refresh(&tokens).await.granted();
        assert_ne!(renewed.get("refresh_token"), tokens.get("refresh_token"));
        tokens = renewed;
    }
    assert_eq!((browser.me().await, world.count("grants").await), (json!(null), 1));
    let old = first.claims("id_token");
    let new = tokens.claims("id_token");
    assert!(
        ["sub", "sid", "auth_time", "amr"].iter().all(|name| old[name] == new[name])
            && new.get("nonce").is_none()
    );
    let change = json!({ "name": "A." });
    world.browser().bearer(tokens.access()).update_profile(change).await.expect(200);
    browser.log_in(ADA, PASSWORD).await.token();
    tokens = web.refresh(&tokens).await.granted();
    world.clock.advance(90 * DAY);
    web.expect_ended(&tokens).await;
}

#[tokio::test]
async fn two_tabs_may_refresh_together_but_a_later_reuse_ends_the_family() {
    let (world, browser, web, first) = granted("").await;
    let tabs: Vec<Granted> =
        join_all((0..50).map(|_| web.refresh(&first))).await.iter().map(Page::granted).collect();
    assert!(tabs.iter().all(|tab| tab.get("refresh_token") == tabs[0].get("refresh_token")));
    world.clock.advance(9 * SECOND);
    web.refresh(&first).await.granted();
    world.clock.advance(DAY);
    let newest = web.refresh(&tabs[7]).await.granted();
    world.clock.advance(10 * SECOND);
    web.refresh(&tabs[3]).await.expect_oauth(400, "invalid_grant");
    web.expect_ended(&newest).await;
    assert_has(&browser.get("/account").await.text(), "may have been copied");

    let first = web.tokens(&browser, "").await;
    let third = web.refresh(&web.refresh(&first).await.granted()).await.granted();
    web.refresh(&first).await.expect_oauth(400, "invalid_grant");
    web.expect_ended(&third).await;
}

#[tokio::test]
async fn a_wrong_refresh_spends_nothing() {
    let (world, _, web, tokens) = granted("").await;
    let token = tokens.get("refresh_token");
    world.app("server").refresh(&tokens).await.expect_oauth(400, "invalid_grant");
    for forged in
        [token.replacen("_0-", "_1-", 1), token.replacen("_0-", "_0-0", 1), tokens.access().into()]
    {
        web.grant("refresh_token", &[("refresh_token", &forged)])
            .await
            .expect_oauth(400, "invalid_grant");
    }
    let wider = [("refresh_token", token), ("scope", "openid account")];
    let refused = web.grant("refresh_token", &wider).await;
    refused.expect_oauth(400, "invalid_scope");
    assert_has(&refused.body, "of this app or grant: openid ");
    assert!(!refused.body.contains("account"));
    world.clock.advance(MINUTE);
    let narrow =
        web.grant("refresh_token", &[("refresh_token", token), ("scope", "email")]).await.granted();
    assert_eq!(narrow.claims("access_token")["scope"], "email");
    assert_eq!(web.refresh(&narrow).await.granted().get("scope"), tokens.get("scope"));
    let stored = world.sql("SELECT id || refresh_key FROM grants").await.concat();
    assert!(!stored.contains(token.split('-').nth(1).unwrap()));
}

#[tokio::test]
async fn each_refresh_reads_roles_policy_and_settings_afresh() {
    let (mut world, _, web, tokens) =
        granted("apps.web.policy = 'in'\npolicies.in.roles = ['user', 'staff']").await;
    world.sql("UPDATE roles SET name = 'staff'").await;
    let tokens = web.refresh(&tokens).await.granted();
    assert_eq!(tokens.claims("access_token")["roles"], json!(["staff"]));
    world.sql("UPDATE roles SET name = 'former'").await;
    web.refresh(&tokens).await.expect_oauth(400, "invalid_grant");
    world.clock.advance(MINUTE);
    for settings in [
        "second_factor.required_for_roles = ['former']",
        "apps.web.require_second_factor = true",
        "apps.web.scopes = ['openid']",
        "apps.web.refresh_lifetime = '1m'",
    ] {
        world.restart_with(settings).await;
        web.refresh(&tokens).await.expect_oauth(400, "invalid_grant");
    }
    world.restart_with("apps.web.scopes = ['openid', 'offline_access']").await;
    assert_eq!(web.refresh(&tokens).await.granted().get("scope"), "openid offline_access");
}

#[tokio::test]
async fn an_app_can_act_for_itself() {
    let world = World::with_apps("").await;
    let server = world.app("server");
    let tokens = server.grant("client_credentials", &[]).await.granted();
    let claims = tokens.claims("access_token");
    assert_eq!(
        claims,
        json!({
            "iss": BRAID, "sub": "server", "client_id": "server", "roles": [], "scope": "orders:read bills:read",
            "aud": ["server", "https://bills.test", "https://orders.test"],
            "iat": claims["iat"], "exp": claims["exp"], "jti": claims["jti"],
        })
    );
    assert_eq!((tokens.0.get("id_token"), tokens.0.get("refresh_token")), (None, None));
    world.add_user(ADA).await;
    world.sql("UPDATE users SET id = 'server'").await;
    assert_eq!(world.browser().bearer(tokens.access()).me().await, json!(null));
    server
        .grant("client_credentials", &[("scope", "orders:write")])
        .await
        .expect_oauth(400, "invalid_scope");
}

#[tokio::test]
async fn scopes_reach_apis_and_resource_narrows_them() {
    let (world, browser, ..) = granted("").await;
    let server = world.app("server");
    let scope = "scope=openid+offline_access+orders:read+bills:read";
    let reach = |tokens: &Granted| {
        (tokens.claims("access_token")["aud"].clone(), tokens.get("scope").to_owned())
    };
    let for_api = async |tokens: &Granted, api| {
        server
            .grant(
                "refresh_token",
                &[("refresh_token", tokens.get("refresh_token")), ("resource", api)],
            )
            .await
    };
    assert_eq!(
        reach(&server.tokens(&browser, "scope=orders:read").await).0,
        json!(["server", "https://orders.test"])
    );
    let all = server.tokens(&browser, scope).await;
    let bills = for_api(&all, "https://bills.test").await.granted();
    assert_eq!(
        reach(&bills),
        (json!("https://bills.test"), "openid offline_access bills:read".into())
    );
    assert_eq!(reach(&server.refresh(&bills).await.granted()), reach(&all));

    let orders = server.tokens(&browser, &format!("{scope}&resource=https://orders.test")).await;
    assert_eq!(
        reach(&orders),
        (json!("https://orders.test"), "openid offline_access orders:read".into())
    );
    for wider in ["https://bills.test", "server", BRAID] {
        for_api(&orders, wider).await.expect_oauth(400, "invalid_target");
    }
    assert_eq!(reach(&server.refresh(&orders).await.granted()), reach(&orders));
}

#[tokio::test]
async fn the_password_grant_is_for_apps_that_list_it_and_shares_the_lockout() {
    let (world, _, web, _) =
        granted("default_app = 'old'\napps.old.grants = ['password', 'refresh_token']").await;
    let program = world.browser();
    let ask = async |name, password| {
        let fields = [
            ("grant_type", "password"),
            ("username", name),
            ("password", password),
            ("scope", "offline_access"),
        ];
        program.post(TOKEN, &fields).await
    };
    let tokens = ask(ADA, PASSWORD).await.granted();
    assert_eq!(tokens.claims("access_token")["client_id"], "old");
    world.app("old").refresh(&tokens).await.granted();
    assert_eq!(program.me().await, json!(null));
    web.grant("password", &[("username", ADA), ("password", PASSWORD)])
        .await
        .expect_oauth(400, "unauthorized_client");

    let stranger = ask("nobody@example.com", PASSWORD).await;
    for answer in join_all((0..10).map(|_| ask(ADA, OTHER_PASSWORD))).await {
        assert_eq!((answer.status, &answer.body), (400, &stranger.body));
    }
    ask(ADA, PASSWORD).await.expect_oauth(400, "invalid_grant");
    world.browser().log_in(ADA, PASSWORD).await.expect(429);
}

#[tokio::test]
async fn a_device_waits_until_its_code_is_allowed() {
    let (world, ..) = granted("").await;
    let browser = world.browser();
    let tv = world.app("tv");
    let codes = tv.begin_device().await;
    tv.poll(&codes).await.expect_oauth(400, "authorization_pending");
    tv.poll(&codes).await.expect_oauth(400, "slow_down");

    let login = browser.get(codes.get("verification_uri")).await;
    let form =
        login.submit("Sign in with password", &[("email", ADA), ("password", PASSWORD)]).await;
    form.submit("Continue", &[("code", "BBBB-BBBB")]).await.expect(400);
    let asking = form
        .submit("Continue", &[("code", &codes.get("user_code").to_lowercase().replace('-', " "))])
        .await;
    assert_has(&asking.text(), "Stay signed in while you are away");
    world.clock.advance(5 * SECOND);
    tv.poll(&codes).await.expect_oauth(400, "authorization_pending");
    assert_has(&asking.click("Allow").await.text(), "Your device is signed in");
    asking.click("Don’t allow").await.expect(400);

    world.app("server").poll(&codes).await.expect_oauth(400, "invalid_grant");
    let mut answers = join_all((0..8).map(|_| tv.poll(&codes))).await;
    answers.retain(|answer| answer.status != 400);
    assert_eq!(answers.len(), 1);
    let tokens = answers[0].granted();
    assert_eq!(tv.userinfo(&tokens).await.json()["email"], ADA);

    browser.get("/account").await.click("Sign out").await;
    let tokens = tv.refresh(&tokens).await.granted();
    browser.log_in(ADA, PASSWORD).await;
    browser.get("/account").await.click("Remove access tv").await;
    tv.expect_ended(&tokens).await;
}

#[tokio::test]
async fn a_device_is_told_when_it_is_refused_or_too_late() {
    let (world, browser, web, _) = granted("").await;
    let tv = world.app("tv");
    web.call("device", &[]).await.expect_oauth(400, "unauthorized_client");
    tv.call("device", &[("scope", "orders:read")]).await.expect_oauth(400, "invalid_scope");
    let denied = tv.begin_device().await;
    let late = tv.begin_device().await;
    let voided = tv.begin_device().await;
    let open = async |codes: &Granted| browser.get(codes.get("verification_uri_complete")).await;
    open(&denied).await.click("Don’t allow").await.expect(200);
    tv.poll(&denied).await.expect_oauth(400, "access_denied");
    open(&voided).await.click("Allow").await.expect(200);
    browser.get("/account").await.click("Sign out everywhere").await;
    tv.poll(&voided).await.expect_oauth(400, "invalid_grant");

    browser.log_in(ADA, PASSWORD).await;
    world.clock.advance(10 * MINUTE);
    open(&late).await.expect(400);
    tv.poll(&late).await.expect_oauth(400, "expired_token");
    join_all((0..30).map(|_| browser.get("/device?user_code=BBBBBBBB"))).await;
    open(&tv.begin_device().await).await.expect(429);
}

#[tokio::test]
async fn introspection_tells_only_those_whom_a_token_concerns() {
    let (world, browser, web, of_web) =
        granted("apps.orders = { secret = 's', audience = 'https://orders.test', grants = [] }")
            .await;
    let server = world.app("server");
    let inactive = json!({ "active": false });
    let as_api = async |token| {
        world
            .app("orders")
            .call("introspect", &[("token", token), ("client_secret", "s")])
            .await
            .json()
    };
    let plain = server.tokens(&browser, "").await;
    let for_api = server.tokens(&browser, "scope=orders:read").await;
    let mut expected = for_api.claims("access_token");
    expected["active"] = json!(true);
    expected["token_type"] = json!("Bearer");
    assert_eq!(
        [server.introspect(for_api.access()).await, as_api(for_api.access()).await],
        [expected.clone(), expected]
    );
    assert_eq!(server.introspect(plain.get("refresh_token")).await["scope"], plain.get("scope"));
    assert_eq!(
        [&as_api(plain.access()).await, &as_api(plain.get("refresh_token")).await],
        [&inactive; 2]
    );
    server.refresh(&plain).await.granted();
    for token in ["junk", of_web.access(), plain.get("id_token"), plain.get("refresh_token")] {
        assert_eq!(server.introspect(token).await, inactive);
    }
    web.call("introspect", &[("token", of_web.access())]).await.expect_oauth(401, "invalid_client");
    world.clock.advance(15 * MINUTE);
    assert_eq!(server.introspect(for_api.access()).await, inactive);
}

#[tokio::test]
async fn an_app_can_revoke_its_own_tokens_and_no_others() {
    let (world, browser, web, tokens) = granted("").await;
    let server = world.app("server");
    let revoke = async |app: &Relying, token: &str| {
        drop(app.call("revoke", &[("token", token)]).await.expect(200).clone())
    };
    revoke(&server, "junk").await;
    for token in [tokens.access(), tokens.get("refresh_token")] {
        server.call("revoke", &[("token", token)]).await.expect_oauth(400, "invalid_grant");
    }
    web.userinfo(&tokens).await.expect(200);
    revoke(&web, tokens.access()).await;
    web.userinfo(&tokens).await.expect_oauth(401, "invalid_token");
    let renewed = web.refresh(&tokens).await.granted();
    revoke(&web, renewed.get("refresh_token")).await;
    web.expect_ended(&renewed).await;
    assert_ne!(browser.me().await, json!(null));

    let own = server.grant("client_credentials", &[]).await.granted();
    revoke(&server, own.access()).await;
    let upkeep = world.braid.upkeep().await.unwrap();
    upkeep.do_what_is_due().await.unwrap();
    assert_eq!(server.introspect(own.access()).await["active"], false);
    world.clock.advance(DAY);
    upkeep.do_what_is_due().await.unwrap();
    assert_eq!((world.count("revoked_tokens").await, world.count("grants").await), (0, 0));
}
