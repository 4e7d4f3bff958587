//! What the importer yields for each row of an export.

use std::collections::BTreeMap;

use super::limits;
use super::row::Row;
use crate::domain::user::{AppRecord, UserRecord};

pub struct Entry {
    pub row: Row,
    pub content: Content,
    /// What the admin should know about this row.
    pub notes: Vec<String>,
}

impl Entry {
    /// An estimate of the entry's size in memory, by which a batch is bounded.
    pub fn memory(&self) -> usize {
        /// The size of one email, role, claim or link, with its names.
        const ITEM_BYTES: usize = 512;
        let content = match &self.content {
            Content::User(user) => {
                let items = user.emails.len()
                    + user.roles.len()
                    + user.claims.len()
                    + user.identities.len();
                let claims = user.claims.values().map(|claim| limits::heap_size(&claim.value));
                items * ITEM_BYTES + claims.sum::<usize>()
            }
            Content::App(_) => 0,
            Content::Bad(error) => error.len(),
        };
        self.row.memory() + content + self.notes.iter().map(String::len).sum::<usize>()
    }
}

pub enum Content {
    User(Box<UserRecord>),
    App(AppRecord),
    /// A rejected row, with the reason.
    Bad(String),
}

/// For each kind of data that Braid cannot store, how often the export had it.
pub type LeftOut = BTreeMap<String, u64>;
