//! `prompt`, `max_age`, `login_hint`, `id_token_hint` and `acr_values` (OpenID Connect Core, section 3.1.2.1).

use braid::support::Clock;

use super::support::ada_signed_in;
use crate::harness::*;

#[tokio::test]
async fn prompt_none_shows_no_page() {
    let (world, browser, web) = ada_signed_in("").await;
    world.clock.advance(MINUTE);
    web.authorize(&browser, "prompt=none&max_age=60").await.authorization_code().unwrap();
    for (browser, changes, error) in [
        (&world.browser(), "", "login_required"),
        (&browser, "max_age=59", "login_required"),
        (&browser, "acr_values=mfa", "interaction_required"),
        (&browser, "client_id=partner", "consent_required"),
    ] {
        assert_eq!(
            web.authorize(browser, &format!("prompt=none&{changes}")).await.authorization_code(),
            Err(error.into())
        );
    }
}

#[tokio::test]
async fn prompt_login_and_max_age_ask_once_and_cannot_be_skipped() {
    let (world, browser, web) = ada_signed_in("").await;
    for changes in ["prompt=login", "max_age=0", "max_age=30"] {
        world.clock.advance(MINUTE);
        let login = web.authorize(&browser, changes).await;
        assert!(!login.expect_at("/login").text().contains("Continue"));
        let resumed = format!("/connect/authorize?{}", param(&login.url, "authorize").unwrap());
        browser.get(&resumed).await.expect_at("/login");
        let chooser = login.click("Google").await;
        assert_eq!(param(&chooser.url, "prompt").unwrap(), "select_account");
        world.clock.advance(2 * MINUTE);
        let tokens = web.redeem(&chooser.choose("Ada").await).await.expect_tokens();
        assert_eq!(tokens.claims("id_token")["auth_time"], world.clock.now().seconds());
    }
    web.authorize(&browser, "prompt=select_account")
        .await
        .expect_at("/login")
        .click("Continue")
        .await
        .authorization_code()
        .unwrap();
}

#[tokio::test]
async fn login_hint_id_token_hint_and_provider_steer_the_sign_in() {
    let (world, browser, web) = ada_signed_in("").await;
    let login = web.authorize(&world.browser(), "login_hint=%22ada%22@example.com").await;
    assert_eq!(login.attribute("#email", "value").unwrap(), "\"ada\"@example.com");
    let chooser =
        web.authorize(&world.browser(), "provider=Google&login_hint=ada@example.com").await;
    assert_eq!(param(&chooser.url, "login_hint").unwrap(), ADA);
    chooser.choose("Ada").await.authorization_code().unwrap();
    let choosing = web.authorize(&browser, "provider=google&prompt=select_account").await;
    assert_eq!(param(&choosing.url, "prompt").unwrap(), "select_account");

    let tokens = web.tokens(&browser, "").await;
    let hint = format!("id_token_hint={}", tokens.get("id_token"));
    let bruno = world.signed_in("google", "Bruno").await;
    world.clock.advance(DAY);
    web.authorize(&browser, &format!("{hint}&prompt=none")).await.authorization_code().unwrap();
    assert_eq!(
        web.authorize(&bruno, &format!("{hint}&prompt=none")).await.authorization_code(),
        Err("login_required".into())
    );
    let authorized_request = async |name| {
        web.authorize(&bruno, &hint)
            .await
            .click("Google")
            .await
            .choose(name)
            .await
            .authorization_code()
    };
    assert_eq!(authorized_request("Bruno").await, Err("login_required".into()));
    authorized_request("Ada").await.unwrap();
    for wrong in
        [format!("{hint}&client_id=server"), format!("id_token_hint={}", tokens.access_token())]
    {
        assert_eq!(
            web.authorize(&browser, &wrong).await.authorization_code(),
            Err("invalid_request".into())
        );
    }
}

#[tokio::test]
async fn acr_values_step_a_session_up() {
    let (world, browser, web) = ada_signed_in("").await;
    assert_eq!(web.tokens(&browser, "acr_values=gold").await.claims("id_token").get("acr"), None);
    world.clock.advance(DAY);
    let login =
        web.authorize(&browser, &format!("acr_values=gold+mfa&state={}", "s".repeat(2048))).await;
    let enrolment_prompt = login.expect_at("/login").click("Google").await.choose("Ada").await;
    let saving = Authenticator::enrol(&world, &enrolment_prompt).await;
    let tokens = web.redeem(&saving.click("Continue").await).await.expect_tokens();
    for token in ["id_token", "access_token"] {
        let claims = tokens.claims(token);
        assert_eq!(
            (&claims["acr"], &claims["amr"]),
            (&json!("mfa"), &json!(["fed", "otp", "mfa"]))
        );
    }
}
