//! The life cycle of a signing key: it is published, then it signs, then it stays published until
//! its last token expires.

use std::time::Duration;

use serde::Serialize;
use strum::IntoStaticStr;

use super::token_style::Algorithm;
use crate::support::Timestamp;

/// How long clients may cache the JWKS.
pub const CACHE_TIME: Duration = Duration::from_secs(5 * 60);
/// A new key is published for this long before it may sign.
pub const PUBLISH_AHEAD: Duration = CACHE_TIME.saturating_mul(2);
/// Extra time for which an old key stays published, for nodes that learn of a rotation late and for
/// APIs that allow clock skew.
const MARGIN: Duration = Duration::from_secs(5 * 60);
/// How long a retired key is kept, because an app may send an `id_token_hint` long after it has expired.
const KEPT_FOR_HINTS: Duration = Duration::from_secs(400 * 24 * 3600);

#[derive(Clone, Debug)]
pub struct KeySchedule {
    pub kid: String,
    pub algorithm: Algorithm,
    pub generation: i64,
    pub created_at: Timestamp,
    /// The time from which every cached copy of the JWKS contains this key.
    pub ready_at: Timestamp,
    /// When the key starts to sign. `None` until a rotation selects it.
    pub signs_from: Option<Timestamp>,
    /// The longest lifetime of any token that a node may have signed with this key.
    pub longest_token: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum KeyState {
    Next,
    Signing,
    /// The key no longer signs, but some of its tokens may not have expired yet.
    Retiring,
    Retired,
}

impl KeySchedule {
    /// Returns when the key began to sign, or will begin.
    pub fn start(&self) -> Option<Timestamp> {
        self.signs_from.map(|from| from.max(self.created_at))
    }

    fn end(&self, all: &[Self]) -> Option<Timestamp> {
        let later = all
            .iter()
            .filter(|key| key.algorithm == self.algorithm && key.generation > self.generation);
        later.filter_map(|key| key.signs_from).min()
    }

    pub fn published_until(&self, all: &[Self]) -> Option<Timestamp> {
        self.end(all).map(|end| end + self.longest_token + MARGIN)
    }

    pub fn state(&self, all: &[Self], now: Timestamp) -> KeyState {
        let has_come = |time: Option<Timestamp>| time.is_some_and(|time| time <= now);
        if has_come(self.published_until(all)) {
            KeyState::Retired
        } else if has_come(self.end(all)) {
            KeyState::Retiring
        } else if has_come(self.signs_from) {
            KeyState::Signing
        } else {
            KeyState::Next
        }
    }

    pub fn may_be_deleted(&self, all: &[Self], now: Timestamp) -> bool {
        self.published_until(all).is_some_and(|until| until + KEPT_FOR_HINTS <= now)
    }
}
