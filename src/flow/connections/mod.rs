pub mod pairwise;
mod provider_requests;
mod reload;
mod revocation;

pub use self::pairwise::{NewSubjects, PairwiseClients, RemapCounts};
pub use self::provider_requests::ProviderRequests;
pub use self::reload::Reloader;
pub use self::revocation::RevocationSender;
