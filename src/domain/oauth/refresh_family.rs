//! Which of a grant's refresh tokens are valid, and what using one does.
//!
//! A client may never receive, or be unable to store, the token that replaces its own. So the previous
//! token stays valid until one of its successors has been used. Two holders of one family are still found
//! out: once one has gone on, the other's tokens are void.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::support::{Secret, Timestamp};

/// How far apart the requests of one client's tabs may be. Within it, a repeat gets the same successor,
/// and a token that has become void is not taken for a stolen one.
const GRACE: Duration = Duration::from_secs(10);

/// Tokens are numbered in the order in which they are issued. Each is its number, authenticated with `key`.
#[derive(Clone, Debug)]
pub struct RefreshFamily {
    pub key: Secret,
    pub newest: i64,
    pub rotation: Rotation,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Rotation {
    valid: ValidTokens,
    /// What was valid until each recent use of a successor, oldest first. There is one entry a second at most.
    voided: Vec<(Timestamp, ValidTokens)>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct ValidTokens {
    /// The token that was used last.
    previous: Option<i64>,
    /// The first of that token's successors. All later tokens are its successors too.
    first_successor: i64,
}

impl ValidTokens {
    fn include(self, number: i64) -> bool {
        self.previous == Some(number) || number >= self.first_successor
    }
}

impl Rotation {
    /// For a family in which no token but the newest is valid.
    pub fn starting_at(newest: i64) -> Self {
        Self { valid: ValidTokens { previous: None, first_successor: newest }, voided: Vec::new() }
    }
}

pub enum RefreshOutcome {
    /// The client gets the newest token of this family, which takes the place of the stored one.
    Issue(RefreshFamily),
    /// The client gets the newest token again.
    Repeat,
    /// The family must end.
    Reused,
}

impl RefreshFamily {
    pub fn new(key: Secret) -> Self {
        Self { key, newest: 0, rotation: Rotation::starting_at(0) }
    }

    pub fn is_valid(&self, number: i64) -> bool {
        number <= self.newest && self.rotation.valid.include(number)
    }

    /// Decides on a use of the token `number`. `issued_at` is when the newest token was issued.
    pub fn on_use(&self, number: i64, issued_at: Timestamp, now: Timestamp) -> RefreshOutcome {
        let is_recent = |at: Timestamp| now.distance_to(at) < GRACE;
        let Rotation { valid, voided } = &self.rotation;
        let mut voided: Vec<_> = voided.iter().copied().filter(|(at, _)| is_recent(*at)).collect();
        let newest = self.newest + 1;
        let issue = |valid, voided| {
            let rotation = Rotation { valid, voided };
            RefreshOutcome::Issue(Self { key: self.key.clone(), newest, rotation })
        };
        // A token can be ahead of its family only after the database was restored from a backup.
        if number > self.newest {
            return RefreshOutcome::Reused;
        }
        if valid.previous == Some(number) {
            return if is_recent(issued_at) {
                RefreshOutcome::Repeat
            } else {
                issue(*valid, voided)
            };
        }
        if !valid.include(number) {
            let was_just_valid = voided.first().is_some_and(|(_, valid)| valid.include(number));
            return if was_just_valid { RefreshOutcome::Repeat } else { RefreshOutcome::Reused };
        }
        match voided.last_mut() {
            Some((at, _)) if at.seconds() == now.seconds() => *at = now,
            _ => voided.push((now, *valid)),
        }
        issue(ValidTokens { previous: Some(number), first_successor: newest }, voided)
    }
}
