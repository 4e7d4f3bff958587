//! The state that all mock providers share.

use std::sync::Arc;

use super::ledger::Ledger;
use crate::crypto::SigningKey;
use crate::support::Clock;

pub struct Sandbox {
    /// Signs the ID tokens; RS256.
    pub(super) key: Arc<SigningKey>,
    pub(super) clock: Arc<dyn Clock>,
    pub(super) ledger: Ledger,
    /// Matched exactly. If there are none, any URL on this machine is taken.
    pub(super) redirect_uris: Vec<String>,
}

impl Sandbox {
    pub fn new(key: Arc<SigningKey>, clock: Arc<dyn Clock>, redirect_uris: Vec<String>) -> Self {
        Self { key, ledger: Ledger::new(clock.clone()), clock, redirect_uris }
    }
}
