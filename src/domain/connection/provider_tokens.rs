use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::external_profile::ProviderIdentity;
use crate::support::Timestamp;

/// An app is not handed a token that would expire as it used it.
const MARGIN: Duration = Duration::from_secs(60);

/// What a provider gave for one identity. It is only ever stored sealed, and has no `Debug`.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ProviderTokens {
    pub access: String,
    pub refresh: Option<String>,
    pub expires: Option<Timestamp>,
    /// The usual ones, and the optional ones that were granted.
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

    /// What replaces these after a sign-in has brought `new`, if anything does. An ordinary sign-in
    /// asks for none of the `optional` scopes, and often brings no refresh token. Tokens without one
    /// never stay, since nothing would show that they had died.
    pub fn merged_with(self, new: Self, optional: &[String]) -> Option<Self> {
        let has_more = |one: &Self, other: &Self| {
            optional.iter().any(|scope| one.scopes.contains(scope) && !other.scopes.contains(scope))
        };
        let stays = self.refresh.is_some() && has_more(&self, &new) && !has_more(&new, &self);
        (!stays).then(|| Self { refresh: new.refresh.or(self.refresh), ..new })
    }
}

/// Tokens to give up at their provider, since their link has gone.
#[derive(Serialize, Deserialize)]
pub struct Revocation {
    pub identity: ProviderIdentity,
    pub tokens: ProviderTokens,
}
