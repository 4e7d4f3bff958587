//! The state that all mock providers share.

use std::sync::Arc;

use super::token_store::TokenStore;
use crate::crypto::SigningKey;
use crate::support::Clock;

pub struct Sandbox {
    /// The RS256 key that signs ID tokens.
    pub(super) key: Arc<SigningKey>,
    pub(super) clock: Arc<dyn Clock>,
    pub(super) tokens: TokenStore,
    /// Redirect URIs are matched exactly. If there are none, any loopback URL is accepted.
    pub(super) redirect_uris: Vec<String>,
}

impl Sandbox {
    pub fn new(key: Arc<SigningKey>, clock: Arc<dyn Clock>, redirect_uris: Vec<String>) -> Self {
        Self { key, tokens: TokenStore::new(clock.clone()), clock, redirect_uris }
    }
}
