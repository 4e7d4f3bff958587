//! An app's access policy, which decides who may get its tokens.

use crate::harness::*;

#[tokio::test]
async fn a_policy_applies_to_every_route_that_issues_an_apps_tokens() {
    let settings = "apps.server.policy = 'Devs'\napps.server.delivery = 'query'\n\
                    policies.devs = { roles = ['staff', 'user'], claims = { IsDeveloper = 'true' } }";
    let world = World::with_apps(settings).await;
    let browser = world.registered(ADA).await;
    let server = world.app("server");
    for (value, is_admitted) in [
        ("false", false),
        ("true", true),
        ("\"true\"", true),
        ("[\"x\", \"true\"]", true),
        ("{}", false),
    ] {
        world.sql("DELETE FROM claims").await;
        world.add_claim("IsDeveloper", value).await;
        let login = json!({ "app": "server", "email": ADA, "password": PASSWORD });
        let codes = server.authorize_device().await;
        let authorized = server.authorize(&browser, "").await.authorization_code();
        assert_eq!(authorized.err().as_deref(), (!is_admitted).then_some("access_denied"));
        let delivered = browser.get("/account/token?app=server").await;
        assert!(delivered.is_at_app(), "{value}");
        assert_eq!(delivered.url.contains("token="), is_admitted, "{value}");
        let statuses = [
            browser.post_json("/api/auth/token", json!({ "app": "server" })).await.status,
            world.browser().post_json("/api/auth/login", login).await.status,
            server.grant("password", &[("username", ADA), ("password", PASSWORD)]).await.status,
            browser.get(codes.get("verification_uri_complete")).await.status,
        ];
        assert_eq!(statuses, if is_admitted { [200; 4] } else { [403, 403, 400, 403] }, "{value}");
    }
    assert_eq!(
        server.authorize(&browser, "").await.authorization_code(),
        Err("access_denied".into())
    );
}
