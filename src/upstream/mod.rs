//! Talks to providers. Their quirks end here: what leaves is an [`ExternalProfile`].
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
pub use self::outcome::UpstreamResult;
pub use self::registry::ProviderRegistry;
pub use self::start_options::AuthorizeOptions;
