//! Token introspection (RFC 7662).

use super::support::ada_with_tokens;
use crate::harness::*;

#[tokio::test]
async fn a_token_is_active_only_for_its_client_and_its_audience() {
    let (world, browser, web, of_web) = ada_with_tokens(
        "apps.orders = { secret = 's', audience = 'https://orders.test', grants = [] }",
    )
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
        [server.introspect(for_api.access_token()).await, as_api(for_api.access_token()).await],
        [expected.clone(), expected]
    );
    assert_eq!(server.introspect(plain.get("refresh_token")).await["scope"], plain.get("scope"));
    assert_eq!(
        [&as_api(plain.access_token()).await, &as_api(plain.get("refresh_token")).await],
        [&inactive; 2]
    );
    let successor = server.refresh(&plain).await.expect_tokens();
    assert_eq!(server.introspect(plain.get("refresh_token")).await["active"], true);
    server.refresh(&successor).await.expect_tokens();
    for token in ["junk", of_web.access_token(), plain.get("id_token"), plain.get("refresh_token")]
    {
        assert_eq!(server.introspect(token).await, inactive);
    }
    web.call("introspect", &[("token", of_web.access_token())])
        .await
        .expect_oauth_error(401, "invalid_client");
    world.clock.advance(15 * MINUTE);
    assert_eq!(server.introspect(for_api.access_token()).await, inactive);
}
