//! The life of a signing key: published, then signing, then published until its last token expires.

use std::time::Duration;

use serde::Serialize;
use strum::IntoStaticStr;

use super::token_style::Algorithm;
use crate::support::Timestamp;

/// How long the key set may be cached.
pub const CACHE_TIME: Duration = Duration::from_secs(5 * 60);
/// A new key is published for this long before it may sign.
pub const PUBLISH_AHEAD: Duration = CACHE_TIME.saturating_mul(2);
/// For nodes that learn of a rotation late, and for APIs that allow for skewed clocks.
const MARGIN: Duration = Duration::from_secs(5 * 60);
/// An app may send an ID token back as a hint long after it expired.
const KEPT_FOR_HINTS: Duration = Duration::from_secs(400 * 24 * 3600);

#[derive(Clone, Debug)]
pub struct KeySchedule {
    pub kid: String,
    pub algorithm: Algorithm,
    pub generation: i64,
    pub created_at: Timestamp,
    /// From when every cached key set has it.
    pub ready_at: Timestamp,
    /// Absent until a rotation chooses it.
    pub signs_from: Option<Timestamp>,
    /// The longest lifetime of any token that a node may have signed with it.
    pub longest_token: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum KeyState {
    Next,
    Signing,
    /// It signs no more, and some of its tokens may still be alive.
    Retiring,
    Retired,
}

impl KeySchedule {
    /// When it began to sign, or will.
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

    pub fn may_be_forgotten(&self, all: &[Self], now: Timestamp) -> bool {
        self.published_until(all).is_some_and(|until| until + KEPT_FOR_HINTS <= now)
    }
}
