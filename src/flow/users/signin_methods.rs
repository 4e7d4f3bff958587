//! The ways to sign in that work today: Braid's own, and the providers, which can be reloaded.

use derive_new::new;

use crate::domain::user::{Account, WaysIn};
use crate::domain::{Code, Result};
use crate::upstream::Providers;

#[derive(Clone, new)]
pub struct Ways {
    own: WaysIn,
    providers: Providers,
}

impl Ways {
    pub fn enabled(&self) -> &WaysIn {
        &self.own
    }

    pub(in crate::flow) fn label_of(&self, provider: &str) -> String {
        self.providers.label_of(provider)
    }

    /// By password or mailed code. Where a provider admits only some people, it would let in all others.
    pub(in crate::flow) fn allows_self_registration(&self) -> bool {
        self.own.self_registration.unwrap_or_else(|| !self.providers.restricts_entry())
    }

    /// Whether the account has at least one.
    pub(in crate::flow) fn reach(&self, account: &Account) -> bool {
        self.own.reach(account)
            || self
                .providers
                .all()
                .iter()
                .any(|provider| account.has_identity_at(&provider.authority))
    }

    pub(in crate::flow) fn require_one(&self, remaining: &Account) -> Result<()> {
        if self.reach(remaining) { Ok(()) } else { Err(Code::LastWayIn.into()) }
    }
}
