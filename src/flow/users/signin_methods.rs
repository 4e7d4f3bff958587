//! The sign-in methods that are available now: Braid's own, and the providers, which can be reloaded.

use derive_new::new;

use crate::domain::users::{Account, EnabledMethods};
use crate::domain::{ErrorCode, Result};
use crate::upstream::ProviderRegistry;

#[derive(Clone, new)]
pub struct SignInMethods {
    own: EnabledMethods,
    providers: ProviderRegistry,
}

impl SignInMethods {
    pub fn enabled(&self) -> &EnabledMethods {
        &self.own
    }

    pub(in crate::flow) fn label_of(&self, provider: &str) -> String {
        self.providers.label_of(provider)
    }

    /// Returns whether people may sign up with a password or a mailed code. The default is no if a
    /// provider admits only some people, because self-registration would let everyone else in.
    pub(in crate::flow) fn allows_self_registration(&self) -> bool {
        self.own.self_registration.unwrap_or_else(|| !self.providers.restricts_entry())
    }

    /// Returns whether the account has at least one sign-in method that is available now.
    pub(in crate::flow) fn can_sign_in(&self, account: &Account) -> bool {
        self.own.can_sign_in(account)
            || self
                .providers
                .all()
                .iter()
                .any(|provider| account.has_identity_at(&provider.authority))
    }

    pub(in crate::flow) fn require_one(&self, remaining: &Account) -> Result<()> {
        if self.can_sign_in(remaining) { Ok(()) } else { Err(ErrorCode::LastSignInMethod.into()) }
    }
}
