//! Set-up that the OAuth tests share.

use crate::harness::*;

/// Ada is signed in with Google. The client is the public app `web`.
pub async fn ada_signed_in(settings: &str) -> (World, Browser, OAuthClient) {
    let world = World::with_apps(settings).await;
    let browser = world.signed_in("google", "Ada").await;
    let web = world.app("web");
    (world, browser, web)
}

/// Ada has registered with a password, and the public app `web` holds tokens for her.
pub async fn ada_with_tokens(settings: &str) -> (World, Browser, OAuthClient, TokenResponse) {
    let world = World::with_apps(settings).await;
    let browser = world.registered(ADA).await;
    let web = world.app("web");
    let tokens = web.tokens(&browser, "").await;
    (world, browser, web, tokens)
}
