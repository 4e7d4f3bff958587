//! Token revocation (RFC 7009).

use super::support::ada_with_tokens;
use crate::harness::*;

#[tokio::test]
async fn a_client_can_revoke_its_own_tokens_and_no_others() {
    let (world, browser, web, tokens) = ada_with_tokens("").await;
    let server = world.app("server");
    let revoke = async |app: &OAuthClient, token: &str| {
        drop(app.call("revoke", &[("token", token)]).await.expect(200).clone())
    };
    revoke(&server, "junk").await;
    for token in [tokens.access_token(), tokens.get("refresh_token")] {
        server.call("revoke", &[("token", token)]).await.expect_oauth_error(400, "invalid_grant");
    }
    web.userinfo(&tokens).await.expect(200);
    revoke(&web, tokens.access_token()).await;
    web.userinfo(&tokens).await.expect_oauth_error(401, "invalid_token");
    let renewed = web.refresh(&tokens).await.expect_tokens();
    revoke(&web, renewed.get("refresh_token")).await;
    web.expect_revoked(&renewed).await;
    assert_ne!(browser.me().await, json!(null));

    let own = server.grant("client_credentials", &[]).await.expect_tokens();
    revoke(&server, own.access_token()).await;
    let maintenance = world.braid.maintenance().await.unwrap();
    maintenance.run_due_tasks().await.unwrap();
    assert_eq!(server.introspect(own.access_token()).await["active"], false);
    world.clock.advance(DAY);
    maintenance.run_due_tasks().await.unwrap();
    assert_eq!((world.count("revoked_tokens").await, world.count("grants").await), (0, 0));
}
