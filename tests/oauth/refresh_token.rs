//! The refresh token grant: rotation, reuse detection and narrower scopes.

use futures_util::future::join_all;

use super::support::ada_with_tokens;
use crate::harness::*;

#[tokio::test]
async fn a_refresh_token_keeps_an_app_signed_in_after_its_session_expires() {
    let (world, browser, web, first) = ada_with_tokens(
        "sessions.absolute = '1d'\napps.web.scopes = 'openid,profile,email,offline_access,account'",
    )
    .await;
    let mut tokens = web.tokens(&browser, "scope=openid+offline_access+account").await;
    for _ in 0..3 {
        world.clock.advance(89 * DAY);
        world.run_maintenance().await;
        let renewed = web.refresh(&tokens).await.expect_tokens();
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
    world.browser().bearer(tokens.access_token()).update_profile(change).await.expect(200);
    browser.log_in(ADA, PASSWORD).await.token();
    tokens = web.refresh(&tokens).await.expect_tokens();
    world.clock.advance(90 * DAY);
    web.expect_revoked(&tokens).await;
}

#[tokio::test]
async fn refresh_token_rotation_allows_concurrent_use_but_later_reuse_revokes_the_family() {
    let (world, browser, web, first) = ada_with_tokens("").await;
    let tabs: Vec<TokenResponse> = join_all((0..50).map(|_| web.refresh(&first)))
        .await
        .iter()
        .map(Page::expect_tokens)
        .collect();
    assert!(tabs.iter().all(|tab| tab.get("refresh_token") == tabs[0].get("refresh_token")));
    world.clock.advance(9 * SECOND);
    web.refresh(&first).await.expect_tokens();
    world.clock.advance(DAY);
    let newest = web.refresh(&tabs[7]).await.expect_tokens();
    world.clock.advance(10 * SECOND);
    web.refresh(&tabs[3]).await.expect_oauth_error(400, "invalid_grant");
    web.expect_revoked(&newest).await;
    assert_has(&browser.get("/account").await.text(), "may have been copied");

    let first = web.tokens(&browser, "").await;
    let third = web.refresh(&web.refresh(&first).await.expect_tokens()).await.expect_tokens();
    web.refresh(&first).await.expect_oauth_error(400, "invalid_grant");
    web.expect_revoked(&third).await;
}

#[tokio::test]
async fn a_refused_refresh_does_not_consume_the_refresh_token() {
    let (world, _, web, tokens) = ada_with_tokens("").await;
    let token = tokens.get("refresh_token");
    world.app("server").refresh(&tokens).await.expect_oauth_error(400, "invalid_grant");
    for forged in [
        token.replacen("_0-", "_1-", 1),
        token.replacen("_0-", "_0-0", 1),
        tokens.access_token().into(),
    ] {
        web.grant("refresh_token", &[("refresh_token", &forged)])
            .await
            .expect_oauth_error(400, "invalid_grant");
    }
    let wider = [("refresh_token", token), ("scope", "openid account")];
    let refused = web.grant("refresh_token", &wider).await;
    refused.expect_oauth_error(400, "invalid_scope");
    assert_has(&refused.body, "of this app or grant: openid ");
    assert!(!refused.body.contains("account"));
    world.clock.advance(MINUTE);
    let narrow = web
        .grant("refresh_token", &[("refresh_token", token), ("scope", "email")])
        .await
        .expect_tokens();
    assert_eq!(narrow.claims("access_token")["scope"], "email");
    assert_eq!(web.refresh(&narrow).await.expect_tokens().get("scope"), tokens.get("scope"));
    let stored = world.sql("SELECT id || refresh_key FROM grants").await.concat();
    assert!(!stored.contains(token.split('-').nth(1).unwrap()));
}

#[tokio::test]
async fn each_refresh_reads_roles_policy_and_settings_again() {
    let (mut world, _, web, tokens) =
        ada_with_tokens("apps.web.policy = 'in'\npolicies.in.roles = ['user', 'staff']").await;
    world.sql("UPDATE roles SET name = 'staff'").await;
    let tokens = web.refresh(&tokens).await.expect_tokens();
    assert_eq!(tokens.claims("access_token")["roles"], json!(["staff"]));
    world.sql("UPDATE roles SET name = 'former'").await;
    web.refresh(&tokens).await.expect_oauth_error(400, "invalid_grant");
    world.clock.advance(MINUTE);
    for settings in [
        "second_factor.required_for_roles = ['former']",
        "apps.web.require_second_factor = true",
        "apps.web.scopes = ['openid']",
        "apps.web.refresh_lifetime = '1m'",
    ] {
        world.restart_with(settings).await;
        web.refresh(&tokens).await.expect_oauth_error(400, "invalid_grant");
    }
    world.restart_with("apps.web.scopes = ['openid', 'offline_access']").await;
    assert_eq!(web.refresh(&tokens).await.expect_tokens().get("scope"), "openid offline_access");
}
