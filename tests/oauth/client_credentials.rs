//! The client credentials grant (RFC 6749, section 4.4).

use crate::harness::*;

#[tokio::test]
async fn client_credentials_give_a_token_for_the_client_and_for_no_user() {
    let world = World::with_apps("").await;
    let server = world.app("server");
    let tokens = server.grant("client_credentials", &[]).await.expect_tokens();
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
    assert_eq!(world.browser().bearer(tokens.access_token()).me().await, json!(null));
    server
        .grant("client_credentials", &[("scope", "orders:write")])
        .await
        .expect_oauth_error(400, "invalid_scope");
}
