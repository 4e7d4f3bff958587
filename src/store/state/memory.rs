use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use async_trait::async_trait;

use super::{Count, StateStore};
use crate::domain::Result;
use crate::support::{Clock, Timestamp};

/// What an entry costs beyond its key and value, roughly.
const ENTRY_OVERHEAD: usize = 160;

/// The state store of a single node.
pub struct MemoryState {
    values: Mutex<Rack>,
    /// Apart from the values, so that a flood of sign-ins cannot wipe a limit.
    counters: Mutex<Rack>,
    clock: Arc<dyn Clock>,
}

impl MemoryState {
    pub const DEFAULT_BYTES: usize = 32 << 20;

    /// Values and counters each get `max_bytes`.
    pub fn new(clock: Arc<dyn Clock>, max_bytes: usize) -> Self {
        let rack = || Mutex::new(Rack { max_bytes, shelves: BTreeMap::new() });
        Self { values: rack(), counters: rack(), clock }
    }

    fn live<'a>(&self, rack: &'a Mutex<Rack>) -> MutexGuard<'a, Rack> {
        let mut rack = rack.lock().unwrap_or_else(PoisonError::into_inner);
        let now = self.clock.now();
        for shelf in rack.shelves.values_mut() {
            while shelf.by_expiry.first().is_some_and(|(expires, _)| *expires <= now) {
                shelf.drop_first();
            }
        }
        rack
    }
}

type Entry = (Timestamp, Vec<u8>);

/// A shelf for each kind of key. When all is full, the fullest shelf loses what would expire soonest,
/// so a flood of one kind crowds out only its own.
struct Rack {
    shelves: BTreeMap<String, Shelf>,
    max_bytes: usize,
}

fn kind_of(key: &str) -> &str {
    key.split_once(':').map_or("", |(kind, _)| kind)
}

fn size_of_entry(key: &str, value: &[u8]) -> usize {
    key.len() + value.len() + ENTRY_OVERHEAD
}

impl Rack {
    fn get(&self, key: &str) -> Option<&Entry> {
        self.shelves.get(kind_of(key))?.entries.get(key)
    }

    fn remove(&mut self, key: &str) -> Option<Entry> {
        self.shelves.get_mut(kind_of(key))?.remove(key)
    }

    fn insert(&mut self, key: &str, value: &[u8], expires: Timestamp) {
        self.remove(key);
        let room = self.max_bytes.saturating_sub(size_of_entry(key, value));
        while self.shelves.values().map(|shelf| shelf.bytes).sum::<usize>() > room
            && let Some(fullest) = self.shelves.values_mut().max_by_key(|shelf| shelf.bytes)
        {
            fullest.drop_first();
        }
        self.shelves.entry(kind_of(key).to_owned()).or_default().add(key.into(), value, expires);
    }
}

#[derive(Default)]
struct Shelf {
    entries: HashMap<Arc<str>, Entry>,
    by_expiry: BTreeSet<(Timestamp, Arc<str>)>,
    bytes: usize,
}

impl Shelf {
    fn add(&mut self, key: Arc<str>, value: &[u8], expires: Timestamp) {
        self.bytes += size_of_entry(&key, value);
        self.by_expiry.insert((expires, key.clone()));
        self.entries.insert(key, (expires, value.to_vec()));
    }

    fn remove(&mut self, key: &str) -> Option<Entry> {
        let (key, (expires, value)) = self.entries.remove_entry(key)?;
        self.bytes -= size_of_entry(&key, &value);
        self.by_expiry.remove(&(expires, key));
        Some((expires, value))
    }

    fn drop_first(&mut self) {
        if let Some((_, key)) = self.by_expiry.first().cloned() {
            self.remove(&key);
        }
    }
}

#[async_trait]
impl StateStore for MemoryState {
    async fn put(&self, key: &str, value: &[u8], lifetime: Duration) -> Result<()> {
        self.live(&self.values).insert(key, value, self.clock.now() + lifetime);
        Ok(())
    }

    async fn get(&self, key: &str) -> Result<Option<Vec<u8>>> {
        Ok(self.live(&self.values).get(key).map(|(_, value)| value.clone()))
    }

    async fn take(&self, key: &str) -> Result<Option<Vec<u8>>> {
        Ok(self.live(&self.values).remove(key).map(|(_, value)| value))
    }

    async fn swap(&self, key: &str, old: &[u8], new: &[u8]) -> Result<bool> {
        let mut rack = self.live(&self.values);
        let expires = rack.get(key).filter(|(_, value)| value == old).map(|(at, _)| *at);
        Ok(expires.map(|expires| rack.insert(key, new, expires)).is_some())
    }

    async fn reset_count(&self, key: &str) -> Result<()> {
        self.live(&self.counters).remove(key);
        Ok(())
    }

    async fn count(&self, key: &str, window: Duration) -> Result<Count> {
        let mut rack = self.live(&self.counters);
        let now = self.clock.now();
        let (expires, so_far) = rack.remove(key).unwrap_or((now + window, Vec::new()));
        let total = so_far.try_into().map_or(0, u64::from_be_bytes) + 1;
        rack.insert(key, &total.to_be_bytes(), expires);
        Ok(Count { total, resets_in: expires.since(now) })
    }
}
