//! What the importer yields for each row of an export.

use std::collections::BTreeMap;

use super::limits;
use super::row::Row;
use crate::domain::user::{AppRecord, UserRecord};

pub struct Entry {
    pub row: Row,
    pub content: Content,
    /// What an admin should know about this one.
    pub notes: Vec<String>,
}

impl Entry {
    /// Roughly the bytes that it takes in memory, by which a batch is bounded.
    pub fn memory(&self) -> usize {
        /// An address, a role, a claim or a link, with its names.
        const ITEM_BYTES: usize = 512;
        let content = match &self.content {
            Content::User(user) => {
                let items = user.emails.len()
                    + user.roles.len()
                    + user.claims.len()
                    + user.identities.len();
                let claims = user.claims.values().map(|claim| limits::memory_of(&claim.value));
                items * ITEM_BYTES + claims.sum::<usize>()
            }
            Content::App(_) => 0,
            Content::Bad(fault) => fault.len(),
        };
        self.row.memory() + content + self.notes.iter().map(String::len).sum::<usize>()
    }
}

pub enum Content {
    User(Box<UserRecord>),
    App(AppRecord),
    /// With the reason.
    Bad(String),
}

/// How many there were of each thing that has no place in Braid.
pub type LeftOut = BTreeMap<String, u64>;
