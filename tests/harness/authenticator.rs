//! A TOTP authenticator app.

use std::sync::Arc;

use braid::support::Clock;

use super::{Browser, Page, SECOND, TestClock, World};

/// A TOTP authenticator app, and the recovery codes that were issued with it.
pub struct Authenticator {
    totp: totp_rs::Totp,
    clock: Arc<TestClock>,
    pub recovery_codes: Vec<String>,
}

impl Authenticator {
    /// Reads the TOTP secret from a set-up page.
    pub fn scan(world: &World, page: &Page) -> Self {
        let uri = page.attribute("a[href^=otpauth]", "href");
        let uri = uri.unwrap_or_else(|| panic!("no key at {}: {}", page.url, page.text()));
        let totp = totp_rs::Totp::from_url(uri).unwrap();
        assert_eq!(page.select(".key")[0].replace(' ', ""), totp.secret().to_base32());
        Self { totp, clock: world.clock.clone(), recovery_codes: Vec::new() }
    }

    /// An authenticator that was set up elsewhere, with this secret in base32.
    pub fn with_seed(world: &World, seed: &str) -> Self {
        let totp = totp_rs::Builder::new()
            .with_secret(totp_rs::Secret::try_from_base32(seed).unwrap())
            .build_noncompliant();
        Self { totp, clock: world.clock.clone(), recovery_codes: Vec::new() }
    }

    /// Adds an authenticator to the account that this browser is signed in to.
    pub async fn set_up(world: &World, browser: &Browser) -> Self {
        let page = browser.get("/account/authenticator").await;
        let mut phone = Self::scan(world, &page);
        phone.recovery_codes = phone.give(&page).await.expect(200).select(".codes code");
        phone
    }

    /// Scans the set-up page of a sign-in that requires a second factor, and submits the first code.
    pub async fn enrol(world: &World, page: &Page) -> Page {
        Self::scan(world, page).give(page).await
    }

    pub fn seed(&self) -> String {
        self.totp.secret().to_base32()
    }

    /// The code for this many 30-second time steps from now.
    pub fn code_at(&self, steps: i64) -> String {
        self.totp.generate((self.clock.now().seconds() + 30 * steps) as u64).to_string()
    }

    /// Advances the clock one time step, because each code works only once.
    pub fn next_code(&self) -> String {
        self.clock.advance(30 * SECOND);
        self.code_at(0)
    }

    pub fn wrong_code(&self) -> String {
        let right = [-1, 0, 1].map(|steps| self.code_at(steps));
        (0..4).map(|n| format!("{n:06}")).find(|code| !right.contains(code)).unwrap()
    }

    pub async fn give(&self, page: &Page) -> Page {
        page.enter_code(&self.next_code()).await
    }
}
