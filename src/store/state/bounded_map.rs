//! A map of expiring values that stays within a budget of bytes.
//!
//! When the map is full, it picks the kind of key that uses the most memory, then the client that
//! uses the most within that kind, and evicts that client's entry that expires soonest. A flood of
//! requests therefore evicts only its own entries.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use crate::support::Timestamp;

/// What an entry costs beyond its key and value, roughly.
const ENTRY_OVERHEAD: usize = 256;
/// What the indexes of one more client cost, roughly.
const CLIENT_OVERHEAD: usize = 512;

type ByExpiry = BTreeSet<(Timestamp, Arc<str>)>;

pub struct Entry {
    pub value: Vec<u8>,
    pub expires: Timestamp,
    /// The network of the client whose request created the entry. Empty if it is not known.
    pub client: Arc<str>,
}

pub struct BoundedMap {
    by_kind: BTreeMap<String, Partition>,
    max_bytes: usize,
}

fn kind_of(key: &str) -> &str {
    key.split_once(':').map_or("", |(kind, _)| kind)
}

fn bytes_of(key: &str, entry: &Entry) -> usize {
    key.len() + entry.value.len() + ENTRY_OVERHEAD
}

impl BoundedMap {
    pub fn new(max_bytes: usize) -> Self {
        Self { by_kind: BTreeMap::new(), max_bytes }
    }

    pub fn get(&self, key: &str) -> Option<&Entry> {
        self.by_kind.get(kind_of(key))?.entries.get(key)
    }

    pub fn remove(&mut self, key: &str) -> Option<Entry> {
        self.by_kind.get_mut(kind_of(key))?.remove(key)
    }

    pub fn insert(&mut self, key: &str, entry: Entry) {
        self.remove(key);
        let room = self.max_bytes.saturating_sub(bytes_of(key, &entry));
        while self.by_kind.values().map(Partition::bytes).sum::<usize>() > room
            && let Some(largest) = self.by_kind.values_mut().max_by_key(|kind| kind.bytes())
        {
            largest.evict_one();
        }
        self.by_kind.entry(kind_of(key).to_owned()).or_default().add(key.into(), entry);
    }

    pub fn remove_expired(&mut self, now: Timestamp) {
        for partition in self.by_kind.values_mut() {
            while let Some((_, key)) =
                partition.by_expiry.first().filter(|(at, _)| *at <= now).cloned()
            {
                partition.remove(&key);
            }
        }
    }
}

/// The entries of one kind.
#[derive(Default)]
struct Partition {
    entries: HashMap<Arc<str>, Entry>,
    entry_bytes: usize,
    by_expiry: ByExpiry,
    clients: HashMap<Arc<str>, Usage>,
    clients_by_bytes: BTreeSet<(usize, Arc<str>)>,
}

/// One client's entries of one kind.
#[derive(Default)]
struct Usage {
    bytes: usize,
    by_expiry: ByExpiry,
}

impl Partition {
    fn bytes(&self) -> usize {
        self.entry_bytes + self.clients.len() * CLIENT_OVERHEAD
    }

    fn add(&mut self, key: Arc<str>, entry: Entry) {
        let bytes = bytes_of(&key, &entry);
        self.entry_bytes += bytes;
        self.by_expiry.insert((entry.expires, key.clone()));
        self.change_usage(&entry.client, |usage| {
            usage.bytes += bytes;
            usage.by_expiry.insert((entry.expires, key.clone()));
        });
        self.entries.insert(key, entry);
    }

    fn remove(&mut self, key: &str) -> Option<Entry> {
        let (key, entry) = self.entries.remove_entry(key)?;
        let bytes = bytes_of(&key, &entry);
        let position = (entry.expires, key);
        self.entry_bytes -= bytes;
        self.by_expiry.remove(&position);
        self.change_usage(&entry.client, |usage| {
            usage.bytes -= bytes;
            usage.by_expiry.remove(&position);
        });
        Some(entry)
    }

    fn change_usage(&mut self, client: &Arc<str>, change: impl FnOnce(&mut Usage)) {
        let mut usage = self.clients.remove(client).unwrap_or_default();
        self.clients_by_bytes.remove(&(usage.bytes, client.clone()));
        change(&mut usage);
        if usage.bytes > 0 {
            self.clients_by_bytes.insert((usage.bytes, client.clone()));
            self.clients.insert(client.clone(), usage);
        }
    }

    fn evict_one(&mut self) {
        let largest = self.clients_by_bytes.last().and_then(|(_, client)| self.clients.get(client));
        if let Some((_, key)) = largest.and_then(|usage| usage.by_expiry.first()).cloned() {
            self.remove(&key);
        }
    }
}
