//! Imports users from other systems or from Braid's own export, and exports users and apps. The
//! `import` layer parses the files, and this folder decides what to do with each row.
//!
//! It may use `import`, the store and the lower features of `flow`, such as `users` and `messaging`.
//! Apart from `users`, it is the only feature that may create users or set passwords directly in the
//! store.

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
