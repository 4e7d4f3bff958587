//! Set-up that the tests of TOTP, recovery codes and trusted browsers share.

use crate::harness::*;

pub const SECOND_FACTOR: &str = "/login/second-factor";

pub async fn ada_with_totp(settings: &str) -> (World, Browser, Authenticator) {
    let world = World::with_mail(settings).await;
    let owner = world.signed_in("google", "Ada").await;
    let authenticator = Authenticator::set_up(&world, &owner).await;
    (world, owner, authenticator)
}

/// Signs Ada in with Google, as far as the page that asks for her second factor.
pub async fn second_factor_page(browser: &Browser) -> Page {
    browser.sign_in("google", "Ada").await.expect_at(SECOND_FACTOR).clone()
}
