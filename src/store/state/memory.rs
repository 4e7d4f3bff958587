use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use async_trait::async_trait;

use super::bounded_map::{BoundedMap, Entry};
use super::{Count, StateStore};
use crate::domain::Result;
use crate::support::Clock;

/// The state store of a single node.
pub struct MemoryState {
    values: Mutex<BoundedMap>,
    /// Kept separate from the values, so that a flood of sign-ins cannot evict a rate limit counter.
    counters: Mutex<BoundedMap>,
    clock: Arc<dyn Clock>,
}

impl MemoryState {
    pub const DEFAULT_BYTES: usize = 32 << 20;

    /// Values and counters each get `max_bytes`.
    pub fn new(clock: Arc<dyn Clock>, max_bytes: usize) -> Self {
        let map = || Mutex::new(BoundedMap::new(max_bytes));
        Self { values: map(), counters: map(), clock }
    }

    fn entry(&self, client: &str, value: &[u8], lifetime: Duration) -> Entry {
        Entry { value: value.to_vec(), expires: self.clock.now() + lifetime, client: client.into() }
    }

    fn live<'a>(&self, map: &'a Mutex<BoundedMap>) -> MutexGuard<'a, BoundedMap> {
        let mut map = map.lock().unwrap_or_else(PoisonError::into_inner);
        map.remove_expired(self.clock.now());
        map
    }
}

#[async_trait]
impl StateStore for MemoryState {
    async fn put(&self, key: &str, value: &[u8], lifetime: Duration) -> Result<()> {
        self.put_for("", key, value, lifetime).await
    }

    async fn put_for(
        &self,
        client: &str,
        key: &str,
        value: &[u8],
        lifetime: Duration,
    ) -> Result<()> {
        self.live(&self.values).insert(key, self.entry(client, value, lifetime));
        Ok(())
    }

    async fn put_if_absent(
        &self,
        client: &str,
        key: &str,
        value: &[u8],
        lifetime: Duration,
    ) -> Result<bool> {
        let mut map = self.live(&self.values);
        let is_absent = map.get(key).is_none();
        if is_absent {
            map.insert(key, self.entry(client, value, lifetime));
        }
        Ok(is_absent)
    }

    async fn get(&self, key: &str) -> Result<Option<Vec<u8>>> {
        Ok(self.live(&self.values).get(key).map(|entry| entry.value.clone()))
    }

    async fn take(&self, key: &str) -> Result<Option<Vec<u8>>> {
        Ok(self.live(&self.values).remove(key).map(|entry| entry.value))
    }

    async fn swap(&self, key: &str, old: &[u8], new: &[u8]) -> Result<bool> {
        let mut map = self.live(&self.values);
        let is_unchanged = map.get(key).is_some_and(|entry| entry.value == old);
        if is_unchanged && let Some(entry) = map.remove(key) {
            map.insert(key, Entry { value: new.to_vec(), ..entry });
        }
        Ok(is_unchanged)
    }

    async fn reset_count(&self, key: &str) -> Result<()> {
        self.live(&self.counters).remove(key);
        Ok(())
    }

    async fn count(&self, key: &str, window: Duration) -> Result<Count> {
        let mut map = self.live(&self.counters);
        let now = self.clock.now();
        let earlier = map.remove(key);
        let expires = earlier.as_ref().map_or(now + window, |entry| entry.expires);
        let total =
            earlier.and_then(|entry| entry.value.try_into().ok()).map_or(0, u64::from_be_bytes) + 1;
        map.insert(
            key,
            Entry { value: total.to_be_bytes().into(), expires, client: Arc::default() },
        );
        Ok(Count { total, resets_in: expires.since(now) })
    }
}
