//! No sign-in method or grant type bypasses an account's second factor.

use braid::domain::Actor;
use braid::domain::users::UserKey;

use super::support::SECOND_FACTOR;
use crate::harness::*;

/// Ada has a password, Google, and an authenticator app.
async fn protected_account(settings: &str) -> (World, Browser, Authenticator) {
    let world = World::with_apps(&format!("accounts.mailed_code = true\n{settings}")).await;
    let owner = world.registered(ADA).await;
    world.signed_in("google", "Ada").await;
    let authenticator = Authenticator::set_up(&world, &owner).await;
    world.mails().await;
    (world, owner, authenticator)
}

/// Passes the first factor by this method, and returns the next page.
async fn first_factor(method: &str, world: &World, owner: &Browser, browser: &Browser) -> Page {
    match method {
        "password" => browser.log_in(ADA, PASSWORD).await,
        "known provider" => browser.sign_in("google", "Ada").await,
        "provider that links unasked" => browser.sign_in("github", "Ada").await,
        "proof by password" => {
            let prove = browser.sign_in("facebook", "Ada").await;
            prove.submit("Confirm with password", &[("password", PASSWORD)]).await
        }
        "proof by provider" => {
            let prove = browser.sign_in("facebook", "Ada").await;
            prove.click("Continue with Google").await.choose("Ada").await
        }
        "proof by mail" => {
            world.enter_mailed_code(&browser.sign_in("facebook", "Ada").await, &[]).await
        }
        "address given by code" => {
            world
                .enter_mailed_code(&browser.sign_in("github", "Noor").await, &[("email", ADA)])
                .await
        }
        "mailed code" => {
            world
                .enter_mailed_code(&browser.get("/login/code?app=web").await, &[("email", ADA)])
                .await
        }
        "reset" => {
            let form = browser.get(&world.reset_page(ADA).await.url).await;
            form.submit("Save password", &[("password", OTHER_PASSWORD)]).await
        }
        "confirmation link" => {
            let form = owner.get("/account/email").await;
            form.submit("Send the link", &[("email", "ada@work.example"), ("keep", "on")]).await;
            let confirm = browser.get(&world.mail("Confirm").await.link()).await;
            let typed = [
                ("token", param(&confirm.url, "token").unwrap()),
                ("password", PASSWORD.into()),
                ("form_token", browser.get("/login").await.form_token()),
            ];
            let typed = typed.each_ref().map(|(name, value)| (*name, value.as_str()));
            browser.post("/account/confirm", &typed).await.expect(401);
            let login = confirm.click("Sign in first").await;
            login.submit("Sign in with password", &[("email", ADA), ("password", PASSWORD)]).await
        }
        "admin's link" => {
            let link = world
                .braid
                .admin()
                .user_support
                .login_link(UserKey(1), false, &Actor::Command)
                .await
                .unwrap();
            browser.get(&link).await.click("Continue").await
        }
        "authorization code" => {
            world.app("web").authorize(browser, "provider=google").await.choose("Ada").await
        }
        "device" => {
            let login = browser
                .get(world.app("tv").authorize_device().await.get("verification_uri_complete"))
                .await;
            login.click("Google").await.choose("Ada").await
        }
        "JSON login" => {
            let login = json!({ "email": ADA, "password": PASSWORD, "app": "web" });
            let response = browser.post_json("/api/auth/login", login).await.expect(200).json();
            assert_eq!((&response["success"], response.get("token")), (&json!(false), None));
            browser.get(response["continueUrl"].as_str().unwrap()).await
        }
        other => unreachable!("{other}"),
    }
}

/// What must not change before the second factor is given.
async fn credentials_and_sessions(world: &World) -> [Vec<String>; 4] {
    [
        world.sql("SELECT sid FROM sessions").await,
        world.sql("SELECT subject FROM identities ORDER BY key").await,
        world.sql("SELECT hash FROM passwords").await,
        world.sql("SELECT address FROM emails").await,
    ]
}

#[tokio::test]
async fn every_sign_in_method_stops_at_the_second_factor() {
    for (method, first, links) in [
        ("password", &["pwd"][..], 0),
        ("known provider", &["fed"], 0),
        ("provider that links unasked", &["fed"], 1),
        ("proof by password", &["fed", "pwd"], 1),
        ("proof by provider", &["fed"], 1),
        ("proof by mail", &["fed", "email"], 1),
        ("address given by code", &["fed", "email"], 1),
        ("mailed code", &["email"], 0),
        ("reset", &["email"], 0),
        ("confirmation link", &["pwd"], 0),
        ("admin's link", &["link"], 0),
        ("JSON login", &["pwd"], 0),
        ("authorization code", &["fed"], 0),
        ("device", &["fed"], 0),
    ] {
        println!("{method}");
        let (world, owner, authenticator) = protected_account("").await;
        let id = owner.me().await["id"].clone();
        let before = credentials_and_sessions(&world).await;
        let browser = world.browser();
        let prompt_page = first_factor(method, &world, &owner, &browser).await;
        prompt_page.expect_at(SECOND_FACTOR);
        prompt_page.enter_code(&authenticator.wrong_code()).await.expect(400);
        for step in ["/link/prove", "/link/email", "/link/offer", "/login/enrol"] {
            browser
                .get(&prompt_page.url.replace(SECOND_FACTOR, step))
                .await
                .expect_at(SECOND_FACTOR);
        }
        assert_eq!(browser.me().await, json!(null));
        browser.get("/account/token?app=web").await.expect_at("/login");
        assert_eq!(
            world.app("web").authorize(&browser, "prompt=none").await.authorization_code(),
            Err("login_required".into())
        );
        browser.get("/device").await.expect_at("/login");
        assert_eq!(credentials_and_sessions(&world).await, before);

        authenticator.give(&prompt_page).await;
        let claims = browser.get("/account/token?app=web").await.claims();
        assert_eq!(
            (&claims["sub"], &claims["amr"]),
            (&id, &json!([first, &["otp", "mfa"]].concat()))
        );
        assert_eq!(world.count("identities").await, 1 + links);
    }
}

#[tokio::test]
async fn no_grant_gives_a_users_token_without_the_second_factor() {
    let (world, _, authenticator) =
        protected_account("apps.server.require_second_factor = true").await;
    world.reload(native::GOOGLE);
    let server = world.app("server");
    let trusting = world.browser();
    let given = [("code", &*authenticator.next_code()), ("trustBrowser", "on")];
    trusting.log_in(ADA, PASSWORD).await.submit("Confirm the code", &given).await;
    let password = async |otp: &str| {
        let fields =
            [("username", ADA), ("password", PASSWORD), ("otp", otp), ("scope", "offline_access")];
        server.grant("password", &fields).await
    };
    let metadata = trusting.discovery().await;
    for grant in metadata["grant_types_supported"].as_array().unwrap() {
        // The trusted browser skips the second factor, so this session has not passed it.
        trusting.log_in(ADA, PASSWORD).await.token();
        let response = match grant.as_str().unwrap() {
            "authorization_code" => {
                server
                    .redeem(
                        &authenticator
                            .give(server.authorize(&trusting, "").await.expect_at(SECOND_FACTOR))
                            .await,
                    )
                    .await
            }
            DEVICE_GRANT => {
                let codes = server.authorize_device().await;
                let prompt_page = trusting.get(codes.get("verification_uri_complete")).await;
                server.poll(&codes).await.expect_oauth_error(400, "authorization_pending");
                authenticator.give(prompt_page.expect_at(SECOND_FACTOR)).await.click("Allow").await;
                server.poll(&codes).await
            }
            "password" => {
                for otp in ["", &authenticator.wrong_code()] {
                    password(otp).await.expect_oauth_error(400, "invalid_grant");
                }
                password(&authenticator.next_code()).await
            }
            "refresh_token" => {
                server.refresh(&password(&authenticator.next_code()).await.expect_tokens()).await
            }
            native::TOKEN_EXCHANGE_GRANT => {
                let id_token = native::google_id_token(&world, json!({}));
                let prompt_page =
                    trusting.get(&native::authorize_url_for(&server, &id_token).await).await;
                let tokens = server
                    .redeem(&authenticator.give(prompt_page.expect_at(SECOND_FACTOR)).await)
                    .await
                    .expect_tokens();
                assert_eq!(tokens.claims("access_token")["amr"], json!(["fed", "otp", "mfa"]));
                continue;
            }
            "client_credentials" => {
                let own = server
                    .grant("client_credentials", &[("username", ADA), ("password", PASSWORD)])
                    .await;
                assert_eq!(own.expect_tokens().claims("access_token")["sub"], "server");
                continue;
            }
            other => unreachable!("{other} has no row"),
        };
        assert_eq!(
            response.expect_tokens().claims("access_token")["amr"],
            json!(["pwd", "otp", "mfa"]),
            "{grant}"
        );
    }
}

#[tokio::test]
async fn a_password_alone_gets_no_token() {
    let (world, _, authenticator) = protected_account("").await;
    let client = world.browser();
    let before = credentials_and_sessions(&world).await;
    let ask = async |code: Option<String>| {
        let body = json!({ "email": ADA, "password": PASSWORD, "app": "web", "code": code });
        client.post_json("/api/auth/token", body).await
    };
    ask(None).await.expect_problem(403, "second_factor_required");
    ask(Some(authenticator.wrong_code())).await.expect_problem(400, "wrong_code");
    assert_eq!(credentials_and_sessions(&world).await, before);
    let fields = [("username", ADA), ("password", PASSWORD)];
    world.app("server").grant("password", &fields).await.expect_oauth_error(400, "invalid_grant");
    let token = ask(Some(authenticator.next_code())).await.expect(200).json()["token"].clone();
    assert_eq!(claims_of(token.as_str().unwrap())["amr"], json!(["pwd", "otp", "mfa"]));
}

#[tokio::test]
async fn a_trusted_browser_skips_the_second_factor_only_in_a_plain_sign_in() {
    for (method, skips_factor) in [
        ("password", true),
        ("known provider", true),
        ("provider that links unasked", false),
        ("proof by password", false),
        ("reset", false),
    ] {
        let (world, owner, authenticator) = protected_account("").await;
        let browser = world.browser();
        let trusting = [("code", &*authenticator.next_code()), ("trustBrowser", "on")];
        browser.log_in(ADA, PASSWORD).await.submit("Confirm the code", &trusting).await.token();
        let page = first_factor(method, &world, &owner, &browser).await;
        if skips_factor {
            assert_eq!(page.claims()["amr"].as_array().unwrap().len(), 1, "{method}");
        } else {
            page.expect_at(SECOND_FACTOR);
        }
    }
}

#[tokio::test]
async fn a_factor_added_halfway_through_a_sign_in_is_asked_for() {
    let world = World::with_mail("").await;
    let owner = world.registered(ADA).await;
    let prove = world.browser().sign_in("facebook", "Ada").await;
    Authenticator::set_up(&world, &owner).await;
    prove.submit("Confirm with password", &[("password", PASSWORD)]).await.expect_at(SECOND_FACTOR);
}

#[tokio::test]
async fn a_factor_on_a_squatted_email_does_not_lock_its_owner_out() {
    let world = World::with_mail("accounts.require_confirmed_email = false").await;
    let squatter = world.browser();
    let squatted = squatter.register(ADA, PASSWORD).await.claims()["sub"].clone();
    Authenticator::set_up(&world, &squatter).await;
    let prove = world.reset_page(ADA).await.click("Continue").await;
    let mine = prove.expect_at("/link/prove").click("This is not my account").await;
    let claims = mine.submit("Save password", &[("password", OTHER_PASSWORD)]).await.claims();
    assert_ne!(claims["sub"], squatted);
    assert_eq!(squatter.me().await["email"], json!(null));
}

#[tokio::test]
async fn a_forgotten_password_on_an_unverified_email_is_reset_with_the_factor() {
    let world = World::with_mail("accounts.require_confirmed_email = false").await;
    let owner = world.browser();
    let id = owner.register(ADA, PASSWORD).await.claims()["sub"].clone();
    let authenticator = Authenticator::set_up(&world, &owner).await;
    let prove = world.reset_page(ADA).await.click("Continue").await;
    assert!(!prove.text().contains("Forgot"));
    prove.enter_code(&authenticator.wrong_code()).await.expect(400);
    let choosing = authenticator.give(&prove).await;
    let claims = choosing.submit("Save password", &[("password", OTHER_PASSWORD)]).await.claims();
    assert_eq!((&claims["sub"], &claims["email_standing"]), (&id, &json!("verified")));
}

#[tokio::test]
async fn the_json_route_finishes_an_attempt_once() {
    let (world, _, authenticator) = protected_account("").await;
    let client = world.browser();
    let login = json!({ "email": ADA, "password": PASSWORD });
    let attempt = client.post_json("/api/auth/login", login).await.json()["attempt"].clone();
    let given = json!({ "attempt": attempt, "code": authenticator.next_code() });
    client.post_json("/api/auth/login/second-factor", given.clone()).await.expect(200);
    client.post_json("/api/auth/login/second-factor", given).await.expect_problem(400, "expired");
}

#[tokio::test]
async fn the_second_factor_lockout_page_names_the_wait_and_the_alternatives() {
    let (world, _, authenticator) = protected_account("").await;
    let mut page = world.browser().log_in(ADA, PASSWORD).await;
    for _ in 0..6 {
        page = page.enter_code(&authenticator.wrong_code()).await;
    }
    assert_has(&page.expect(429).text(), "Use a recovery code or a passkey, or wait a minute.");
}
