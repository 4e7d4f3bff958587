//! The registry of all tables, and the work that it drives: deleting expired rows, merging,
//! exporting and resealing. It also holds the check for a clock that has jumped.
//!
//! This folder may touch every table. A new table must be added to [`TABLES`].

mod clock_checks;
mod exporting;
mod merging;
mod registry;
mod resealing;
mod sweep;
mod table;

pub use self::exporting::check_registered_rows;
pub use self::registry::TABLES;
pub use self::table::{Export, OWNER_COLUMN, Owner};
