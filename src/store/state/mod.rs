//! The state store: short-lived values and rate limit counters, in memory or in Redis. Losing them
//! makes someone retry, but never loses an account.
//!
//! This is the only part of Braid that may use the Redis client. It does not touch the SQL database.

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

/// How many values `put_within_quota` keeps for each counter.
const QUOTA_PER_MINUTE: u64 = 600;

/// A key has the form `kind:name`, with one of a few fixed kinds. Do not put a secret or an email
/// in a key; use its digest.
#[async_trait]
pub trait StateStore: Send + Sync {
    async fn put(&self, key: &str, value: &[u8], lifetime: Duration) -> Result<()>;

    /// Use this for values that an unauthenticated caller can make Braid store. A store that tracks
    /// clients evicts first from the `client` that uses the most memory.
    async fn put_for(
        &self,
        _client: &str,
        key: &str,
        value: &[u8],
        lifetime: Duration,
    ) -> Result<()> {
        self.put(key, value, lifetime).await
    }

    /// Like [`Self::put_for`], but keeps an existing value. If several callers race, exactly one gets true.
    async fn put_if_absent(
        &self,
        client: &str,
        key: &str,
        value: &[u8],
        lifetime: Duration,
    ) -> Result<bool>;

    async fn get(&self, key: &str) -> Result<Option<Vec<u8>>>;

    /// Removes and returns the value. If several callers race for an unexpired key, exactly one gets it.
    async fn take(&self, key: &str) -> Result<Option<Vec<u8>>>;

    /// Replaces the value if it is still `old`, keeping its expiry.
    async fn swap(&self, key: &str, old: &[u8], new: &[u8]) -> Result<bool>;

    /// Increments a counter, in a fixed window that starts at the first increment.
    async fn count(&self, key: &str, window: Duration) -> Result<Count>;

    async fn reset_count(&self, key: &str) -> Result<()>;
}

impl dyn StateStore {
    /// Uses every operation once. A read would prove too little: Redis still serves reads when it is
    /// a replica or has no memory or disk left, and its ACL can forbid any one command.
    pub async fn probe(&self) -> Result<()> {
        const VALUE: &str = "probe:value";
        const COUNT: &str = "probe:count";
        const LIFETIME: Duration = Duration::from_secs(1);
        self.put(VALUE, b"", LIFETIME).await?;
        self.get(VALUE).await?;
        self.swap(VALUE, b"", b"").await?;
        self.take(VALUE).await?;
        self.reset_count(COUNT).await?;
        self.count(COUNT, LIFETIME).await.map(drop)
    }

    /// Like [`StateStore::put_for`], for a value that only smooths over a repeated request. Returns false,
    /// and leaves nothing under `key`, if the client has used up the quota that `counter` counts.
    pub async fn put_within_quota(
        &self,
        client: &str,
        counter: &str,
        key: &str,
        value: &[u8],
        lifetime: Duration,
    ) -> Result<bool> {
        // The two are sent together, so that a client within its quota waits for Redis once. For one past
        // it, the value is therefore stored for a moment.
        let counting = self.count(counter, Duration::from_secs(60));
        let ((), count) = tokio::try_join!(self.put_for(client, key, value, lifetime), counting)?;
        if count.total > QUOTA_PER_MINUTE {
            return self.take(key).await.map(|_| false);
        }
        Ok(true)
    }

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

/// Returns `None` for a value that does not parse, so that one from another version of Braid counts
/// as expired.
pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    serde_json::from_slice(bytes).ok()
}

#[derive(Debug, PartialEq)]
pub struct Count {
    pub total: u64,
    pub resets_in: Duration,
}
