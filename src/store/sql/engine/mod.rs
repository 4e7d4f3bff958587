//! The database engine: connection pools, transactions, retries and timeouts, for
//! SQLite and PostgreSQL. It defines [`Store`], [`Reads`] and [`Tx`], to which the other folders
//! add queries.
//!
//! Besides the database, it touches only the files in the data folder.

mod columns;

mod commits;
mod connect;
mod database;

mod errors;
mod executor;
mod files;
mod lookup;
mod pool;
mod postgres;
mod probe;
mod row;
mod sqlite;
mod store;
mod timeouts;

pub(in crate::store::sql) use self::columns::{from_json, name, parse, to_client, to_json};
pub use self::database::Database;
pub(in crate::store::sql) use self::database::POSTGRES_NO_LIMITS;
pub use self::errors::LostRace;
pub(in crate::store::sql) use self::errors::has_code;
pub use self::files::MASTER_KEY_FILE;
pub(in crate::store::sql) use self::lookup::{Lookup, PARAMETER};
pub use self::postgres::connect_options;
pub(in crate::store::sql) use self::row::Row;
pub(in crate::store::sql) use self::store::locked;
pub use self::store::{Reads, Store, Tx};
pub use self::timeouts::StatementTimeout;
