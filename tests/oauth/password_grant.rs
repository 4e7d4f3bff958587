//! The resource owner password credentials grant (RFC 6749, section 4.3).

use futures_util::future::join_all;

use super::support::ada_with_tokens;
use crate::harness::*;

#[tokio::test]
async fn the_password_grant_is_for_apps_that_list_it_and_shares_the_lockout() {
    let (world, _, web, _) =
        ada_with_tokens("default_app = 'old'\napps.old.grants = ['password', 'refresh_token']")
            .await;
    let program = world.browser();
    let ask = async |name, password| {
        let fields = [
            ("grant_type", "password"),
            ("username", name),
            ("password", password),
            ("scope", "offline_access"),
        ];
        program.post("/connect/token", &fields).await
    };
    let tokens = ask(ADA, PASSWORD).await.expect_tokens();
    assert_eq!(tokens.claims("access_token")["client_id"], "old");
    world.app("old").refresh(&tokens).await.expect_tokens();
    assert_eq!(program.me().await, json!(null));
    web.grant("password", &[("username", ADA), ("password", PASSWORD)])
        .await
        .expect_oauth_error(400, "unauthorized_client");

    let stranger = ask("nobody@example.com", PASSWORD).await;
    for response in join_all((0..10).map(|_| ask(ADA, OTHER_PASSWORD))).await {
        assert_eq!((response.status, &response.body), (400, &stranger.body));
    }
    ask(ADA, PASSWORD).await.expect_oauth_error(400, "invalid_grant");
    world.browser().log_in(ADA, PASSWORD).await.expect(429);
}
