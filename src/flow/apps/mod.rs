//! The one lookup for apps.

mod cache;
mod client_secrets;
mod destinations;
mod registry;

pub use self::client_secrets::ClientSecretLimits;
pub use self::destinations::Caller;
pub use self::registry::Apps;
