//! `braid backup` and `braid migrate`, and what the other commands do where there is no database.

mod backups;
mod migrations;
mod new_file;
mod presence;

pub use self::backups::{Backup, backup};
pub use self::migrations::migrate;
pub use self::new_file::write_whole;
pub use self::presence::{existing, existing_or_new, existing_or_throw_away};
