pub mod pairwise;
mod provider_requests;
mod reload;

pub use self::pairwise::{NewSubjects, PairwiseClients, Settled};
pub use self::reload::Reloader;
