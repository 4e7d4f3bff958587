//! Moving users in and out.

mod batch;
mod escape;
mod export;
mod import;
mod mark;
mod update;

pub use self::batch::{Options, Outcome};
pub use self::escape::{printable, printable_json};
pub use self::export::{Exported, export};
pub use self::import::Transfer;
