use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::ProviderIdentity;
use crate::support::Timestamp;

/// An app is not handed a token that would expire as it used it.
const MARGIN: Duration = Duration::from_secs(60);

/// What a provider gave for one identity. It is only ever stored sealed, and has no `Debug`.
#[derive(Clone, Serialize, Deserialize)]
pub struct ProviderTokens {
    pub access: String,
    pub refresh: Option<String>,
    pub expires: Option<Timestamp>,
    /// As Braid asked for them, less any that the provider said it withheld.
    pub scopes: Vec<String>,
    /// A native app's, where that got them.
    pub client_id: String,
    pub region: Option<String>,
}

impl ProviderTokens {
    pub fn is_fresh(&self, now: Timestamp) -> bool {
        self.expires.is_none_or(|expires| now + MARGIN < expires)
    }

    pub fn covers(&self, scopes: &[String]) -> bool {
        scopes.iter().all(|scope| self.scopes.contains(scope))
    }

    /// What replaces these after a sign-in has brought `new`, if anything does.
    /// An ordinary sign-in asks for less than the
    /// person may since have allowed, and often brings no refresh token.
    pub fn followed_by(self, new: Self, now: Timestamp) -> Option<Self> {
        let is_usable = self.refresh.is_some() || self.is_fresh(now);
        if self.client_id != new.client_id {
            Some(new)
        } else if is_usable && self.covers(&new.scopes) && !new.covers(&self.scopes) {
            None
        } else {
            Some(Self { refresh: new.refresh.or(self.refresh), ..new })
        }
    }
}

/// Tokens to give up at their provider, since their link has gone.
#[derive(Serialize, Deserialize)]
pub struct Revocation {
    pub identity: ProviderIdentity,
    pub tokens: ProviderTokens,
}
