//! Manages the connections to upstream providers outside of sign-in: reloading `providers.toml`, client
//! changes at providers with pairwise subjects, providers' deauthorization and data deletion requests,
//! and the revocation of provider tokens.
//!
//! It may use `upstream`, the store, the settings and the lower features of `flow`, such as `users` and
//! `messaging`. It must not import `signin`.

pub mod pairwise;
mod provider_requests;
mod reload;
mod revocation;

pub use self::pairwise::{NewSubjects, PairwiseClients, RemapCounts};
pub use self::provider_requests::ProviderRequests;
pub use self::reload::Reloader;
pub use self::revocation::RevocationSender;
