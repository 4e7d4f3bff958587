//! Consent, which a third-party app needs for every scope.

use crate::harness::*;

async fn ada_and_partner() -> (World, Browser, OAuthClient) {
    let world = World::with_apps("").await;
    let browser = world.signed_in("google", "Ada").await;
    let partner = world.app("partner");
    (world, browser, partner)
}

#[tokio::test]
async fn consent_is_asked_once_for_each_scope() {
    let (world, browser, partner) = ada_and_partner().await;
    let prompt_page = partner.authorize(&browser, "scope=openid+email").await;
    assert_eq!(prompt_page.select("h1"), ["Allow Partner <Ltd> to use your account?"]);
    assert_eq!(prompt_page.select(".points li")[1..], ["See your email address"]);
    assert_eq!(
        prompt_page.click("Don’t allow").await.authorization_code(),
        Err("access_denied".into())
    );
    assert_eq!(world.count("consents").await, 0);
    partner.redeem(&prompt_page.click("Allow").await).await.expect_tokens();

    partner.authorize(&browser, "scope=email").await.authorization_code().unwrap();
    for changes in ["scope=openid+profile", "scope=email&prompt=consent"] {
        partner
            .authorize(&browser, changes)
            .await
            .click("Allow")
            .await
            .authorization_code()
            .unwrap();
    }
    partner
        .authorize(&browser, "scope=profile+email&prompt=none")
        .await
        .authorization_code()
        .unwrap();
    world.app("web").authorize(&browser, "prompt=consent").await.authorization_code().unwrap();
    partner
        .authorize(&world.signed_in("google", "Bruno").await, "scope=email")
        .await
        .expect_at("/connect/authorize");
}

#[tokio::test]
async fn only_the_user_who_was_asked_can_consent() {
    let (world, browser, partner) = ada_and_partner().await;
    let prompt_page = partner.authorize(&browser, "").await;
    prompt_page.submit("Allow", &[("form_token", "forged")]).await.expect(403);
    browser.sign_in("google", "Bruno").await;
    assert_has(&prompt_page.click("Allow").await.text(), "signed in as bruno@example.com");
    assert_eq!(world.count("consents").await, 0);
}

#[tokio::test]
async fn withdrawing_consent_revokes_tokens_and_codes() {
    let (world, browser, partner) = ada_and_partner().await;
    let tokens = partner
        .redeem(&partner.authorize(&browser, "").await.click("Allow").await)
        .await
        .expect_tokens();
    let unused = partner.authorize(&browser, "").await;
    let own = world.app("web").tokens(&browser, "").await;
    assert_eq!(browser.get("/account/export").await.json()["apps"].as_array().unwrap().len(), 2);
    let page = browser.get("/account").await.click("Remove access Partner").await;
    assert_eq!(page.select("[aria-labelledby=apps] .grow > p:first-child"), ["web"]);
    partner.expect_revoked(&tokens).await;
    partner.authorize(&browser, "scope=openid").await.click("Allow").await;
    partner.redeem(&unused).await.expect_oauth_error(400, "invalid_grant");
    assert_eq!(
        partner.authorize(&browser, "prompt=none").await.authorization_code(),
        Err("consent_required".into())
    );
    world.app("web").refresh(&own).await.expect_tokens();
}

#[tokio::test]
async fn no_other_route_shows_a_third_party_more_than_was_consented() {
    let (world, browser, partner) = ada_and_partner().await;
    world.add_claim("plan", r#""gold""#).await;
    let tokens = partner
        .redeem(&partner.authorize(&browser, "scope=openid").await.click("Allow").await)
        .await
        .expect_tokens();
    let program = world.browser().bearer(tokens.access_token());
    let passed = program.get("/api/auth/verify?app=partner").await;
    let told = format!(
        "{} {} {} {:?}",
        tokens.claims("access_token"),
        tokens.claims("id_token"),
        partner.userinfo(&tokens).await.body,
        passed.expect(200).headers
    );
    assert!([ADA, "Marsh", "gold"].iter().all(|private| !told.contains(private)), "{told}");
    program.get("/api/auth/me").await.expect_problem(403, "forbidden");

    browser.get("/account/token?app=partner").await.expect(403);
    browser
        .post_json("/api/auth/token", json!({ "app": "partner" }))
        .await
        .expect_problem(403, "token_not_allowed");
    browser.get("/api/auth/verify?app=partner").await.expect(401);
    browser
        .header("Origin", "http://partner.test")
        .get("/api/auth/me")
        .await
        .expect_problem(403, "forbidden_origin");

    program.log_out().await.expect(204);
    partner.userinfo(&tokens).await.expect(401);
    let logout = format!("/connect/logout?id_token_hint={}", tokens.get("id_token"));
    world.browser().get(&logout).await;
    assert_eq!(browser.get(&logout).await.select("h1"), ["Sign out?"]);
}

#[tokio::test]
async fn the_scope_account_shows_a_third_party_only_the_profile() {
    let world = World::with_apps("apps.partner.scopes = ['account']").await;
    let browser = world.signed_in("google", "Ada").await;
    let partner = world.app("partner");
    let tokens = partner
        .redeem(&partner.authorize(&browser, "scope=account").await.click("Allow").await)
        .await;
    let me = world.browser().bearer(tokens.expect_tokens().access_token()).me().await;
    assert_eq!((&me["name"], &me["identities"]), (&json!("Ada Marsh"), &json!([])));
}

#[tokio::test]
async fn a_third_party_learns_roles_and_any_part_of_the_email_only_by_their_scopes() {
    let world =
        World::with_apps("apps.partner.scopes = ['openid', 'profile', 'email', 'roles']").await;
    let ada = world.signed_in("google", "Ada").await;
    let partner = world.app("partner");
    for (scope, roles, nickname) in [
        ("openid+profile", json!([]), json!(null)),
        ("openid+profile+email+roles", json!(["user"]), json!("ada")),
    ] {
        let asked = partner.authorize(&ada, &format!("scope={scope}")).await;
        assert_eq!(asked.text().contains("roles"), roles != json!([]));
        let tokens = partner.redeem(&asked.click("Allow").await).await.expect_tokens();
        let userinfo = partner.userinfo(&tokens).await.json();
        for claims in [tokens.claims("access_token"), tokens.claims("id_token"), userinfo] {
            assert_eq!(claims["roles"], roles);
            assert_eq!(claims["nickname"], nickname);
            assert_eq!(claims["name"], "Ada Marsh");
        }
    }
}
