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
