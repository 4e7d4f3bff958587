//! The only place where apps (OAuth clients) are looked up, whether they are in `braid.toml` or in the
//! database. This folder also validates their redirect URIs and origins, and limits guesses at their
//! secrets.
//!
//! It may use the settings, `crypto`, the state store and `flow::limits`. It only reads the database:
//! `admin` and `transfer` write apps.

mod cache;
mod client_secrets;
mod destinations;
mod registry;

pub use self::client_secrets::ClientSecretLimits;
pub use self::destinations::Caller;
pub use self::registry::Apps;
