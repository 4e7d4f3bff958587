//! Talks to providers. Their quirks end here: what leaves is an [`Arrival`].
//!
//! Errors are for the log, and so never quote a provider's answer, which may hold a token.

mod cache;
mod document;
mod http;
mod mapping;
pub mod oauth;
mod registry;

pub use self::registry::Providers;
