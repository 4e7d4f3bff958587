mod pairwise_clients;
pub mod provider_tokens;

pub use self::pairwise_clients::Link;
pub use self::provider_tokens::StoredTokens;
