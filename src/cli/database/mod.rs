//! `braid backup`, `braid migrate`, and the file and database checks that other commands share.

mod backups;
mod migrations;
mod new_file;
mod presence;

pub use self::backups::{Backup, backup};
pub use self::migrations::migrate;
pub use self::new_file::write_atomically;
pub use self::presence::{existing, existing_or_new, existing_or_temporary};
