//! What Braid stores about its connections to providers: users' provider tokens, the OAuth
//! clients with pairwise subjects, and the receipts of data deletions.
//!
//! This folder never calls a provider. It queues token revocations in the outbox.

mod deletion_receipts;
mod pairwise_clients;
pub mod provider_tokens;

pub use self::pairwise_clients::Link;
pub use self::provider_tokens::StoredTokens;
