//! Braid as a client of upstream identity providers. This layer owns the provider registry, the
//! protocols and every provider's quirks. A sign-in leaves it as an
//! [`ExternalProfile`](crate::domain::connections::ExternalProfile).
//!
//! It may import `crypto`, `render`, `config`, `domain` and `support`, but not `store`. Only this
//! layer may use the `oauth2` crate.
//!
//! Errors are written to the log, so they never quote a provider's response, which may hold a token.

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
