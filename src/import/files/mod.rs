//! Finding an export's tables, and reading their rows, however they were saved.

mod budget;
mod decoding;
mod delimited;
mod export;
mod json;
mod sqlite;
mod table;

pub use self::export::Export;
pub use self::table::Table;
