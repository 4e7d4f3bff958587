//! Talks to providers. Their quirks end here: what leaves is an [`Arrival`].
//!
//! Errors are for the log, and so never quote a provider's answer, which may hold a token.

mod cache;
mod connection;
mod document;
mod http;
pub mod mapping;
pub mod oauth;
mod outcome;
mod registry;
mod start_options;

pub use self::connection::{Connection, ProtocolState};
pub use self::outcome::Answer;
pub use self::registry::Providers;
pub use self::start_options::AuthorizeOptions;
