//! Audiences, and the `resource` parameter (RFC 8707).

use super::support::ada_with_tokens;
use crate::harness::*;

#[tokio::test]
async fn scopes_select_audiences_and_resource_narrows_them() {
    let (world, browser, ..) = ada_with_tokens("").await;
    let server = world.app("server");
    let scope = "scope=openid+offline_access+orders:read+bills:read";
    let reach = |tokens: &TokenResponse| {
        (tokens.claims("access_token")["aud"].clone(), tokens.get("scope").to_owned())
    };
    let for_api = async |tokens: &TokenResponse, api| {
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
    let bills = for_api(&all, "https://bills.test").await.expect_tokens();
    assert_eq!(
        reach(&bills),
        (json!("https://bills.test"), "openid offline_access bills:read".into())
    );
    assert_eq!(reach(&server.refresh(&bills).await.expect_tokens()), reach(&all));

    let orders = server.tokens(&browser, &format!("{scope}&resource=https://orders.test")).await;
    assert_eq!(
        reach(&orders),
        (json!("https://orders.test"), "openid offline_access orders:read".into())
    );
    for wider in ["https://bills.test", "server", BRAID] {
        for_api(&orders, wider).await.expect_oauth_error(400, "invalid_target");
    }
    assert_eq!(reach(&server.refresh(&orders).await.expect_tokens()), reach(&orders));
}
