//! Moving users in and out.

mod batch;
mod escape;
mod export;
mod import;
mod import_digest;
mod options;
mod service;
mod update;

pub use self::escape::{printable, printable_json};
pub use self::export::{Exported, export};
pub use self::options::{Options, Outcome};
pub use self::service::Transfer;
