//! Bulk reads and writes of complete user records, for export and import.
//!
//! For speed, this folder reads and writes the tables of other folders directly. It does not parse
//! or write files.

mod bulk_in;
mod bulk_out;
mod imports;

pub use self::imports::ExistingUser;
