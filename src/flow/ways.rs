//! The ways to sign in that work today: Braid's own, and the providers, which can be reloaded.

use crate::domain::{Account, Code, Result, WaysIn};
use crate::upstream::Providers;

#[derive(Clone)]
pub struct Ways {
    pub own: WaysIn,
    pub providers: Providers,
}

impl Ways {
    /// By password or mailed code. Where a provider admits only some people, it would let in all others.
    pub(super) fn allows_self_registration(&self) -> bool {
        self.own.self_registration.unwrap_or_else(|| !self.providers.restricts_entry())
    }

    /// Whether the account has at least one.
    pub(super) fn reach(&self, account: &Account) -> bool {
        self.own.reach(account)
            || self
                .providers
                .all()
                .iter()
                .any(|provider| account.has_identity_at(&provider.settings.authority))
    }

    pub(super) fn require_one(&self, remaining: &Account) -> Result<()> {
        if self.reach(remaining) { Ok(()) } else { Err(Code::LastWayIn.into()) }
    }
}
