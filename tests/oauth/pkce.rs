//! PKCE (RFC 7636), and what else an authorization code is bound to.

use super::support::ada_signed_in;
use crate::harness::*;

#[tokio::test]
async fn a_code_needs_its_client_redirect_uri_and_code_verifier_within_a_minute() {
    let (world, browser, web) = ada_signed_in("").await;
    let server = world.app("server");
    let redirect = web.authorize(&browser, "").await;
    let code = redirect.authorization_code().unwrap();
    let other_verifier = "v".repeat(43);
    for (app, uri, verifier) in [
        (&server, APP, VERIFIER),
        (&web, "", VERIFIER),
        (&web, "http://app.test/other", VERIFIER),
        (&web, APP, ""),
        (&web, APP, "short"),
        (&web, APP, &other_verifier),
    ] {
        let fields = [("code", &*code), ("redirect_uri", uri), ("code_verifier", verifier)];
        app.grant("authorization_code", &fields).await.expect_oauth_error(400, "invalid_grant");
    }
    let late = web.authorize(&browser, "").await;
    world.clock.advance(MINUTE - SECOND);
    web.redeem(&redirect).await.expect_tokens();
    world.clock.advance(SECOND);
    web.redeem(&late).await.expect_oauth_error(400, "invalid_grant");
}

#[tokio::test]
async fn a_confidential_client_may_omit_pkce_but_a_pkce_downgrade_is_refused() {
    let (world, browser, _) = ada_signed_in("").await;
    let server = world.app("server");
    let redirect = server
        .authorize(&browser, "code_challenge=&code_challenge_method=&redirect_uri=&scope=email")
        .await;
    server.redeem(&redirect).await.expect_oauth_error(400, "invalid_grant");
    let tokens = server
        .grant("authorization_code", &[("code", &redirect.authorization_code().unwrap())])
        .await
        .expect_tokens();
    assert_eq!((tokens.0.get("id_token"), tokens.0.get("refresh_token")), (None, None));
    server.userinfo(&tokens).await.expect_oauth_error(403, "insufficient_scope");
}
