//! Reads other systems' exports, a row at a time, into plain [`UserRecord`]s.
//!
//! `files` finds the rows, whatever they were saved as. A format's reader says what they mean, on a `Draft`.

mod draft;
mod files;
pub mod formats;
mod limits;
mod links;
mod reading;
mod row;
mod scratch;
mod subject_map;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use self::formats::{FirebaseKeys, Format};
use self::row::Row;
pub use self::row::{is_spreadsheet_number, read_time};
pub use self::subject_map::read_subject_map;
use crate::config::{HashCost, provider};
use crate::crypto::Sealer;
use crate::domain::user::{AppRecord, Standing, UserRecord};
use crate::support::Timestamp;

pub struct Source {
    pub format: Format,
    pub path: PathBuf,
    /// For every address, whatever the export says.
    pub standing: Option<Standing>,
    pub providers: Vec<provider::Provider>,
    /// From a provider's name in the export to its id here.
    pub provider_names: Vec<(String, String)>,
    pub firebase: Option<FirebaseKeys>,
    pub default_roles: Vec<String>,
    pub hash_cost: HashCost,
    /// Makes the same id each time for a row that has none.
    pub sealer: Arc<Sealer>,
    pub now: Timestamp,
}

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

/// It blocks. An error means that the rest of a file could not be read.
pub fn read(
    source: &Source,
    sink: &mut dyn FnMut(Entry) -> anyhow::Result<()>,
) -> anyhow::Result<LeftOut> {
    let reading = reading::Reading::new(source, sink)?;
    source.format.read(&reading).map(|()| reading.finish())
}
