//! Limits guesses at client secrets, without letting the guesser lock the app out.
//!
//! Wrong secrets are counted for each app and IP address. The guesser may share an IP address or a
//! proxy with the app, so a node always accepts a correct high-entropy secret from an IP address where
//! it has seen the app authenticate before.

use std::collections::HashSet;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::crypto::Sealer;
use crate::domain::oauth::App;
use crate::domain::{ClientInfo, Error, Result};
use crate::flow::limits::UNLISTED_PROXY_SHARE;
use crate::store::state::SharedState;

const WINDOW: Duration = Duration::from_secs(60);
const WRONG_SECRETS: u64 = 30;
const MAX_KNOWN_NETWORKS: usize = 10_000;

pub struct ClientSecretLimits {
    state: SharedState,
    sealer: Arc<Sealer>,
    /// The pairs of app id and network that have authenticated successfully on this node.
    known: Mutex<HashSet<(String, String)>>,
}

/// A counter of wrong secrets: its name in the state store, and its limit.
struct Counter {
    name: String,
    allowed: u64,
}

impl ClientSecretLimits {
    pub fn new(state: SharedState, sealer: Arc<Sealer>) -> Self {
        Self { state, sealer, known: Mutex::default() }
    }

    fn known(&self) -> MutexGuard<'_, HashSet<(String, String)>> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn counter(&self, app: &App, source: &str, allowed: u64) -> Counter {
        Counter { name: self.sealer.mac("client secret", &format!("{} {source}", app.id)), allowed }
    }

    /// Counts a wrong secret. While the caller is blocked for too many guesses, a right and a wrong
    /// secret fail in the same way, so that a guesser learns nothing.
    pub(in crate::flow) async fn check(
        &self,
        app: &App,
        client: &ClientInfo,
        is_right: bool,
    ) -> Result<()> {
        let caller = (app.id.clone(), client.network());
        let is_known = self.known().contains(&caller);
        let has_high_entropy = app.secret.as_ref().is_some_and(|secret| secret.has_high_entropy());
        if is_right && is_known && has_high_entropy {
            return Ok(());
        }
        let mut counters = vec![self.counter(app, &caller.1, WRONG_SECRETS)];
        // Anyone behind an untrusted proxy can use up the limit for that proxy as a whole. So that
        // limit applies only to a secret that could be a lucky guess.
        let passes_total = is_known || (is_right && has_high_entropy);
        if let Some(proxy) = client.unlisted_proxy().filter(|_| !passes_total) {
            let in_all = WRONG_SECRETS * u64::from(UNLISTED_PROXY_SHARE);
            counters.push(self.counter(app, &format!("by {proxy}"), in_all));
        }
        match self.require_unblocked(&counters).await {
            // Services must still get tokens while the state store (Redis) is unavailable.
            Err(Error::Unavailable(_)) if is_right && has_high_entropy => {}
            checked => checked?,
        }
        if !is_right {
            return self.count(&counters).await;
        }
        let mut known = self.known();
        if known.len() >= MAX_KNOWN_NETWORKS {
            known.retain(|(other, _)| *other != app.id);
        }
        known.insert(caller);
        Ok(())
    }

    async fn require_unblocked(&self, counters: &[Counter]) -> Result<()> {
        for Counter { name, .. } in counters {
            if self.state.get(&format!("blocked:{name}")).await?.is_some() {
                return Err(Error::Limited { retry_after: WINDOW, is_rate: false });
            }
        }
        Ok(())
    }

    async fn count(&self, counters: &[Counter]) -> Result<()> {
        let state = &self.state;
        for Counter { name, allowed } in counters {
            let count = state.count(&format!("secret:{name}"), WINDOW).await?;
            if count.total >= *allowed {
                state.put(&format!("blocked:{name}"), &[], count.resets_in).await?;
            }
        }
        Ok(())
    }
}
