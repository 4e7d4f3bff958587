//! What lives for minutes. Losing it costs someone a retry, never an account.

mod bounded_map;
mod memory;
mod redis;

use std::sync::Arc;
use std::time::Duration;

use async_trait::async_trait;
use serde::Serialize;
use serde::de::DeserializeOwned;

pub use self::memory::MemoryState;
pub use self::redis::RedisState;
use crate::domain::{Error, Result};

pub type SharedState = Arc<dyn StateStore>;

/// A key is `kind:name`, with one of a few fixed kinds. It should hold no secret and no address: pass their digests.
#[async_trait]
pub trait StateStore: Send + Sync {
    async fn put(&self, key: &str, value: &[u8], lifetime: Duration) -> Result<()>;

    /// For what a stranger can have kept. A store that must evict takes from the `client` that has
    /// the most, if it can tell.
    async fn put_for(
        &self,
        _client: &str,
        key: &str,
        value: &[u8],
        lifetime: Duration,
    ) -> Result<()> {
        self.put(key, value, lifetime).await
    }

    async fn get(&self, key: &str) -> Result<Option<Vec<u8>>>;

    /// Of callers that race for a live key, exactly one gets its value.
    async fn take(&self, key: &str) -> Result<Option<Vec<u8>>>;

    /// Replaces the value if it is still `old`, keeping its expiry.
    async fn swap(&self, key: &str, old: &[u8], new: &[u8]) -> Result<bool>;

    /// Adds one, in a window that opens at the first count.
    async fn count(&self, key: &str, window: Duration) -> Result<Count>;

    async fn reset_count(&self, key: &str) -> Result<()>;
}

impl dyn StateStore {
    pub async fn put_json(
        &self,
        key: &str,
        value: &impl Serialize,
        lifetime: Duration,
    ) -> Result<()> {
        self.put(key, &encode(value)?, lifetime).await
    }

    pub async fn get_json<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>> {
        Ok(self.get(key).await?.as_deref().and_then(decode))
    }
}

pub fn encode(value: &impl Serialize) -> Result<Vec<u8>> {
    serde_json::to_vec(value).map_err(Error::internal)
}

/// What another version of Braid wrote, and this one cannot read, counts as expired.
pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    serde_json::from_slice(bytes).ok()
}

#[derive(Debug, PartialEq)]
pub struct Count {
    pub total: u64,
    pub resets_in: Duration,
}
