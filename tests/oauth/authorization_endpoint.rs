//! The authorization endpoint, and the code that it gives.

use braid::support::Clock;
use futures_util::future::join_all;
use jsonwebtoken::Algorithm;
use reqwest::Method;

use crate::harness::*;

async fn ada(settings: &str) -> (World, Browser, Relying) {
    let world = World::with_apps(settings).await;
    let browser = world.signed_in("google", "Ada").await;
    let web = world.app("web");
    (world, browser, web)
}

#[tokio::test]
async fn a_stranger_signs_in_and_the_app_gets_exactly_these_tokens() {
    let world = World::with_apps("apps.web.name = 'Acme'").await;
    let browser = world.browser();
    let web = world.app("web");
    let login = web.send(&browser, "").await;
    assert_has(&login.expect_at("/login").text(), "Back to Acme");
    let arrived = login.click("Google").await.choose("Ada").await;
    assert_eq!(param(&arrived.url, "state").unwrap(), "s1");
    let answer = web.redeem(&arrived).await;
    assert_eq!(
        ["Cache-Control", "Pragma", "Set-Cookie"].map(|name| answer.header(name)),
        ["no-store", "no-cache", ""]
    );
    let tokens = answer.granted();
    let now = world.clock.now().seconds();
    assert_eq!((tokens.get("token_type"), &tokens.0["expires_in"]), ("Bearer", &json!(900)));
    let access = verify_as(&world, tokens.access(), "at+jwt", Algorithm::ES256, "web").await;
    assert_eq!(access["scope"], tokens.get("scope"));
    let person = json!({
        "sub": browser.me().await["id"], "roles": ["user"], "name": "Ada Marsh", "nickname": "ada",
        "email": ADA, "email_verified": true, "email_standing": "verified",
    });
    assert_eq!(web.userinfo(&tokens).await.json(), person);
    let mut expected = json!({
        "iss": BRAID, "aud": "web", "iat": now, "exp": now + 900, "nonce": "n1",
        "sid": access["sid"], "auth_time": now, "amr": ["fed"], "idp": "google",
    });
    expected.as_object_mut().unwrap().extend(person.as_object().unwrap().clone());
    assert_eq!(
        verify_as(&world, tokens.get("id_token"), "JWT", Algorithm::RS256, "web").await,
        expected
    );
}

#[tokio::test]
async fn nothing_is_sent_to_an_unchecked_address() {
    let (world, signed_in, web) =
        ada("apps.web.origins = []\napps.two.redirect_uris = ['a:/1', 'a:/2']").await;
    for changes in [
        "client_id=",
        "client_id=nope",
        "client_id=braid",
        "client_id=web&client_id=web",
        "client_id=two&redirect_uri=",
        "redirect_uri=http://other.test/callback",
        "redirect_uri=http://app.test/callback/",
        "redirect_uri=http://app.test:81/callback",
        "redirect_uri=http://APP.test/callback",
        "redirect_uri=http://app.test/callback%23x",
        "redirect_uri=http://app.test/callback&redirect_uri=http://other.test/",
    ] {
        for more in ["", "&response_type=token", "&prompt=none"] {
            let query = web.query(&format!("{changes}{more}"));
            let nested = with_param(&format!("{BRAID}/login"), "authorize", Some(&query));
            for browser in [world.browser().once(), signed_in.once()] {
                let form = Some(("application/x-www-form-urlencoded", query.clone()));
                for page in [
                    browser.get(&format!("/connect/authorize?{query}")).await,
                    browser.send(Method::POST, "/connect/authorize", form).await,
                    browser.get(&nested).await,
                ] {
                    assert_has(page.expect(400).header("Content-Type"), "text/html");
                    assert!(!page.body.contains("other.test"));
                }
            }
        }
    }
}

#[tokio::test]
async fn every_other_wrong_request_is_sent_back_with_its_error() {
    let (world, signed_in, web) = ada("apps.tv.redirect_uris = ['http://app.test/callback']").await;
    for (changes, error) in [
        ("response_type=", "invalid_request"),
        ("response_type=token", "unsupported_response_type"),
        ("response_type=code+id_token", "unsupported_response_type"),
        ("response_mode=fragment", "invalid_request"),
        ("client_id=tv", "unauthorized_client"),
        ("scope=openid+orders:read", "invalid_scope"),
        ("scope=braid:admin", "invalid_scope"),
        ("scope=openid&scope=email", "invalid_request"),
        ("resource=https://orders.test", "invalid_target"),
        ("code_challenge=&code_challenge_method=", "invalid_request"),
        ("code_challenge_method=", "invalid_request"),
        ("code_challenge_method=plain", "invalid_request"),
        ("code_challenge=short", "invalid_request"),
        ("prompt=none+login", "invalid_request"),
        ("prompt=other", "invalid_request"),
        ("prompt=none&braid_user=1", "invalid_request"),
        ("max_age=-1", "invalid_request"),
        ("id_token_hint=a.b.c", "invalid_request"),
        ("provider=nope", "invalid_request"),
        ("request=a.b.c", "request_not_supported"),
        ("request_uri=http://127.0.0.1:1/", "request_uri_not_supported"),
        (&format!("nonce={}", "n".repeat(513)), "invalid_request"),
        (&format!("ui_locales={}", "%22".repeat(2000)), "invalid_request"),
    ] {
        for browser in [&world.browser(), &signed_in] {
            let page = web.send(browser, changes).await;
            assert_eq!(page.reply(), Err(error.into()), "{changes}");
            assert_eq!(param(&page.url, "state").unwrap(), "s1");
        }
    }
}

#[tokio::test]
async fn a_request_can_be_posted_and_answered_by_a_form() {
    let (world, signed_in, web) = ada("").await;
    let form = || {
        Some((
            "application/x-www-form-urlencoded",
            web.query("response_mode=form_post&state=%22%3E"),
        ))
    };
    let login = world.browser().send(Method::POST, "/connect/authorize", form()).await;
    for page in [
        signed_in.once().send(Method::POST, "/connect/authorize", form()).await,
        login.click("Google").await.choose("Ada").await,
    ] {
        let field =
            |name| page.attribute(&format!("form[action='{APP}'] [name={name}]"), "value").unwrap();
        assert_eq!([field("state"), field("iss")], ["\">", BRAID]);
        let fields =
            [("code", &*field("code")), ("redirect_uri", APP), ("code_verifier", VERIFIER)];
        web.grant("authorization_code", &fields).await.granted();
    }
}

#[tokio::test]
async fn native_apps_get_any_loopback_port_and_their_own_scheme() {
    let (world, browser, _) =
        ada("apps.native.redirect_uris = ['http://127.0.0.1/cb', 'com.example.app:/cb']").await;
    for uri in ["http://127.0.0.1:49152/cb", "com.example.app:/cb"] {
        let native = world.app("native");
        let sent = native.send(&browser.once(), &format!("redirect_uri={uri}")).await.location();
        assert!(sent.starts_with(&format!("{uri}?code=")));
        let code = param(&sent, "code").unwrap();
        let redeem = async |uri| {
            native
                .grant(
                    "authorization_code",
                    &[("code", &code), ("redirect_uri", uri), ("code_verifier", VERIFIER)],
                )
                .await
        };
        redeem("http://127.0.0.1:49153/cb").await.expect_oauth(400, "invalid_grant");
        redeem(uri).await.granted();
    }
}

#[tokio::test]
async fn a_code_is_good_for_its_app_address_and_verifier_for_a_minute() {
    let (world, browser, web) = ada("").await;
    let server = world.app("server");
    let arrived = web.send(&browser, "").await;
    let code = arrived.reply().unwrap();
    let other_verifier = "v".repeat(43);
    for (app, uri, verifier) in [
        (&server, APP, VERIFIER),
        (&web, "", VERIFIER),
        (&web, "http://app.test/other", VERIFIER),
        (&web, APP, ""),
        (&web, APP, "short"),
        (&web, APP, &other_verifier),
    ] {
        let fields = [("code", &*code), ("redirect_uri", uri), ("code_verifier", verifier)];
        app.grant("authorization_code", &fields).await.expect_oauth(400, "invalid_grant");
    }
    let late = web.send(&browser, "").await;
    world.clock.advance(MINUTE - SECOND);
    web.redeem(&arrived).await.granted();
    world.clock.advance(SECOND);
    web.redeem(&late).await.expect_oauth(400, "invalid_grant");
}

#[tokio::test]
async fn an_app_with_a_secret_may_do_without_pkce_but_cannot_pretend_to_have_used_it() {
    let (world, browser, _) = ada("").await;
    let server = world.app("server");
    let arrived = server
        .send(&browser, "code_challenge=&code_challenge_method=&redirect_uri=&scope=email")
        .await;
    server.redeem(&arrived).await.expect_oauth(400, "invalid_grant");
    let tokens =
        server.grant("authorization_code", &[("code", &arrived.reply().unwrap())]).await.granted();
    assert_eq!((tokens.0.get("id_token"), tokens.0.get("refresh_token")), (None, None));
    server.userinfo(&tokens).await.expect_oauth(403, "insufficient_scope");
}

#[tokio::test]
async fn a_code_used_twice_revokes_what_it_gave() {
    let (world, browser, web) = ada("").await;
    for wait in [SECOND, DAY] {
        let arrived = web.send(&browser, "").await;
        let other = web.tokens(&browser, "").await;
        let first = web.redeem(&arrived).await.granted();
        world.clock.advance(wait);
        let renewed = web.refresh(&first).await.granted();
        for _ in 0..2 {
            web.redeem(&arrived).await.expect_oauth(400, "invalid_grant");
        }
        web.expect_ended(&renewed).await;
        web.refresh(&other).await.granted();
    }
}

#[tokio::test]
async fn of_fifty_who_race_for_a_code_one_is_answered_and_then_cut_off() {
    let (_world, browser, web) = ada("").await;
    let arrived = web.send(&browser, "").await;
    let mut answers = join_all((0..50).map(|_| web.redeem(&arrived))).await;
    answers.retain(|answer| answer.status != 400);
    assert_eq!(answers.len(), 1);
    web.expect_ended(&answers[0].granted()).await;
}

#[tokio::test]
async fn a_code_dies_with_its_session() {
    let (_world, browser, web) = ada("").await;
    let arrived = web.send(&browser, "").await;
    browser.log_out().await.expect(204);
    web.redeem(&arrived).await.expect_oauth(400, "invalid_grant");
}

#[tokio::test]
async fn prompt_none_shows_no_page() {
    let (world, browser, web) = ada("").await;
    world.clock.advance(MINUTE);
    web.send(&browser, "prompt=none&max_age=60").await.reply().unwrap();
    for (browser, changes, error) in [
        (&world.browser(), "", "login_required"),
        (&browser, "max_age=59", "login_required"),
        (&browser, "acr_values=mfa", "interaction_required"),
        (&browser, "client_id=partner", "consent_required"),
    ] {
        assert_eq!(
            web.send(browser, &format!("prompt=none&{changes}")).await.reply(),
            Err(error.into())
        );
    }
}

#[tokio::test]
async fn prompt_login_and_max_age_ask_once_and_cannot_be_skipped() {
    let (world, browser, web) = ada("").await;
    for changes in ["prompt=login", "max_age=0", "max_age=30"] {
        world.clock.advance(MINUTE);
        let login = web.send(&browser, changes).await;
        assert!(!login.expect_at("/login").text().contains("Continue"));
        let resumed = format!("/connect/authorize?{}", param(&login.url, "authorize").unwrap());
        browser.get(&resumed).await.expect_at("/login");
        let chooser = login.click("Google").await;
        assert_eq!(param(&chooser.url, "prompt").unwrap(), "select_account");
        world.clock.advance(2 * MINUTE);
        let tokens = web.redeem(&chooser.choose("Ada").await).await.granted();
        assert_eq!(tokens.claims("id_token")["auth_time"], world.clock.now().seconds());
    }
    web.send(&browser, "prompt=select_account")
        .await
        .expect_at("/login")
        .click("Continue")
        .await
        .reply()
        .unwrap();
}

#[tokio::test]
async fn hints_say_who_and_where() {
    let (world, browser, web) = ada("").await;
    let login = web.send(&world.browser(), "login_hint=%22ada%22@example.com").await;
    assert_eq!(login.attribute("#email", "value").unwrap(), "\"ada\"@example.com");
    let chooser = web.send(&world.browser(), "provider=Google&login_hint=ada@example.com").await;
    assert_eq!(param(&chooser.url, "login_hint").unwrap(), ADA);
    chooser.choose("Ada").await.reply().unwrap();
    let choosing = web.send(&browser, "provider=google&prompt=select_account").await;
    assert_eq!(param(&choosing.url, "prompt").unwrap(), "select_account");

    let tokens = web.tokens(&browser, "").await;
    let hint = format!("id_token_hint={}", tokens.get("id_token"));
    let bruno = world.signed_in("google", "Bruno").await;
    world.clock.advance(DAY);
    web.send(&browser, &format!("{hint}&prompt=none")).await.reply().unwrap();
    assert_eq!(
        web.send(&bruno, &format!("{hint}&prompt=none")).await.reply(),
        Err("login_required".into())
    );
    let as_person =
        async |name| web.send(&bruno, &hint).await.click("Google").await.choose(name).await.reply();
    assert_eq!(as_person("Bruno").await, Err("login_required".into()));
    as_person("Ada").await.unwrap();
    for wrong in [format!("{hint}&client_id=server"), format!("id_token_hint={}", tokens.access())]
    {
        assert_eq!(web.send(&browser, &wrong).await.reply(), Err("invalid_request".into()));
    }
}

#[tokio::test]
async fn acr_values_step_a_session_up() {
    let (world, browser, web) = ada("").await;
    assert_eq!(web.tokens(&browser, "acr_values=gold").await.claims("id_token").get("acr"), None);
    world.clock.advance(DAY);
    let login =
        web.send(&browser, &format!("acr_values=gold+mfa&state={}", "s".repeat(2048))).await;
    let enrolling = login.expect_at("/login").click("Google").await.choose("Ada").await;
    let saving = Phone::enrol(&world, &enrolling).await;
    let tokens = web.redeem(&saving.click("Continue").await).await.granted();
    for token in ["id_token", "access_token"] {
        let claims = tokens.claims(token);
        assert_eq!(
            (&claims["acr"], &claims["amr"]),
            (&json!("mfa"), &json!(["fed", "otp", "mfa"]))
        );
    }
}

#[tokio::test]
async fn a_long_request_outlasts_a_cancelled_try_and_a_mailed_link() {
    let world = World::with_apps("").await;
    let browser = world.browser();
    let web = world.app("web");
    let state = "s".repeat(2048);
    let chooser = web.send(&browser, &format!("state={state}&provider=google")).await;
    let login = chooser.click("Cancel").await;
    let given_up = login.expect_login_error("access_denied").click("Back to web").await;
    assert_eq!(
        (given_up.reply(), param(&given_up.url, "state").unwrap()),
        (Err("access_denied".into()), state.clone())
    );

    let form = login.click("Create an account").await;
    form.submit("Create account", &[("email", ADA), ("password", PASSWORD)]).await;
    world.clock.advance(120 * MINUTE);
    let arrived =
        browser.get(&world.mail("Confirm").await.link()).await.click("Confirm my address").await;
    assert_eq!(param(&arrived.url, "state").unwrap(), state);
    web.redeem(&arrived).await.granted();
}

#[tokio::test]
async fn discovery_lists_what_works() {
    for (world, takes_passwords) in
        [(World::start().await, false), (World::with_apps("").await, true)]
    {
        let browser = world.signed_in("google", "Ada").await;
        let web = world.app("web");
        let metadata = browser.discovery().await;
        let listed =
            |name: &str| -> Vec<String> { serde_json::from_value(metadata[name].clone()).unwrap() };
        for (name, url) in
            metadata.as_object().unwrap().iter().filter(|(name, _)| name.ends_with("_endpoint"))
        {
            let status = world.browser().once().post(url.as_str().unwrap(), &[]).await.status;
            assert!([303, 400, 401].contains(&status), "{name}: {status}");
        }
        assert_eq!(listed("grant_types_supported").contains(&"password".into()), takes_passwords);
        for grant in listed("grant_types_supported") {
            let response = web.grant(&grant, &[]).await;
            assert_ne!(response.expect(400).json()["error"], "unsupported_grant_type");
        }
        for (list, parameter) in [
            ("response_types_supported", "response_type"),
            ("response_modes_supported", "response_mode"),
            ("code_challenge_methods_supported", "code_challenge_method"),
            ("prompt_values_supported", "prompt"),
        ] {
            for value in listed(list) {
                let page = web.send(&browser, &format!("{parameter}={value}")).await;
                assert!(page.is_at_app() || page.status == 200, "{value}: {}", page.status);
                assert!(
                    !page.url.contains("error") && !page.body.contains("name=\"error\""),
                    "{value}"
                );
            }
        }
        for value in listed("acr_values_supported") {
            web.send(&browser, &format!("acr_values={value}")).await.expect_at("/login/enrol");
        }
    }
}
