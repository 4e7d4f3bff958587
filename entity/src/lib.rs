//! Braid's tables as sea-orm entities. Internal to `braid-auth`: nothing here is a stable interface.
//!
//! Times are milliseconds since the Unix epoch, so that both databases compare them alike.

pub mod authenticator;
pub mod claim;
pub mod consent;
pub mod email;
pub mod event;
pub mod grant;
pub mod identity;
pub mod mail_link;
pub mod opaque_token;
pub mod outbox;
pub mod passkey;
pub mod password;
pub mod provider_token;
pub mod recovery_code;
pub mod revoked_token;
pub mod role;
pub mod session;
pub mod session_app;
pub mod signing_key;
pub mod trusted_browser;
pub mod user;
