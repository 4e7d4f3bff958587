//! What the token endpoint does for every grant type: errors and CORS.

use reqwest::Method;

use crate::harness::*;

#[tokio::test]
async fn a_malformed_request_gets_an_oauth_error() {
    let world = World::with_apps("").await;
    let program = world.browser();
    let server = world.app("server");
    server.call("token", &[]).await.expect_oauth_error(400, "invalid_request");
    server.grant("implicit", &[]).await.expect_oauth_error(400, "unsupported_grant_type");
    for grant in ["authorization_code", "refresh_token", "password", DEVICE_GRANT] {
        server.grant(grant, &[]).await.expect_oauth_error(400, "invalid_request");
        for junk in ["x", "\0", "braid_rt_0-0-\0", "braid_rt_99999999999999999999-0-0"] {
            let fields = ["code", "refresh_token", "device_code", "username", "password"]
                .map(|name| (name, junk));
            server.grant(grant, &fields).await.expect_oauth_error(400, "invalid_grant");
        }
    }
    program
        .post_json("/connect/token", json!({ "grant_type": "password" }))
        .await
        .expect_oauth_error(400, "invalid_request");
    program.get("/connect/token").await.expect_oauth_error(405, "invalid_request");
    server
        .call("token", &[("pad", &"x".repeat(70_000))])
        .await
        .expect_oauth_error(413, "invalid_request");
}

#[tokio::test]
async fn cors_allows_apps_origins_without_credentials() {
    let world = World::with_apps("").await;
    for (origin, allowed) in
        [("http://app.test", true), ("http://partner.test", true), ("http://other.test", false)]
    {
        for method in [Method::OPTIONS, Method::POST] {
            let response =
                world.browser().header("Origin", origin).send(method, "/connect/token", None).await;
            assert_eq!(response.header("Access-Control-Allow-Origin") == origin, allowed);
            assert_eq!(response.header("Access-Control-Allow-Credentials"), "");
        }
    }
}
