mod commits;
mod database;
mod erasure;
mod errors;
mod executor;
mod files;
mod postgres;
mod probe;
mod sqlite;
mod store;
mod timeouts;

pub use self::database::Database;
pub use self::errors::LostRace;
pub use self::postgres::verifies_by_default;
pub use self::store::{Reads, Store, Tx};
pub(in crate::store::sql) use self::store::{from_json, locked, name, parse, to_client, to_json};
pub use self::timeouts::Watch;
