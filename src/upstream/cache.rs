//! A cache for one fetched value. The value is reused while it is fresh, and kept if a later fetch fails.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use anyhow::anyhow;

use crate::support::{Clock, Timestamp};

/// The minimum time between two early refetches of a fresh value, and between a failed fetch and
/// the next attempt to replace a stale value.
const PAUSE: Duration = Duration::from_secs(10);

pub struct Cache<T> {
    slot: Mutex<Slot<T>>,
    /// Held during a fetch, so that concurrent callers cause only one request.
    fetch_lock: tokio::sync::Mutex<()>,
}

/// The error of one failed fetch, shared by every caller that waited for it.
#[derive(Debug, thiserror::Error)]
#[error("{0:#}")]
pub struct SharedFailure(pub Arc<anyhow::Error>);

struct Slot<T> {
    value: Option<Arc<T>>,
    fresh_until: Timestamp,
    no_early_fetch_until: Timestamp,
    fetches: u64,
    last_failure: Option<Arc<anyhow::Error>>,
}

impl<T> Default for Cache<T> {
    fn default() -> Self {
        let slot = Slot {
            value: None,
            fresh_until: Timestamp(0),
            no_early_fetch_until: Timestamp(0),
            fetches: 0,
            last_failure: None,
        };
        Self { slot: Mutex::new(slot), fetch_lock: tokio::sync::Mutex::new(()) }
    }
}

impl<T> Cache<T> {
    fn with_slot<R>(&self, read: impl FnOnce(&mut Slot<T>) -> R) -> R {
        read(&mut self.slot.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Returns the cached value, and fetches it if it is missing or stale. A fresh value that
    /// `suffices` rejects is refetched early, at most once per `PAUSE`. The returned value may
    /// still not satisfy `suffices`.
    pub async fn get(
        &self,
        clock: &dyn Clock,
        suffices: impl Fn(&T) -> bool,
        fetch: impl Future<Output = anyhow::Result<(T, Duration)>>,
    ) -> anyhow::Result<Arc<T>> {
        let (held, fresh_until, fetches) =
            self.with_slot(|s| (s.value.clone(), s.fresh_until, s.fetches));
        let is_fresh = clock.now() < fresh_until;
        let _fetch_lock = match (held.filter(|value| suffices(value)), self.fetch_lock.try_lock()) {
            (Some(value), fetch_lock) if is_fresh || fetch_lock.is_err() => return Ok(value),
            (_, Ok(fetch_lock)) => fetch_lock,
            (_, Err(_)) => self.fetch_lock.lock().await,
        };
        let is_due = self.with_slot(|slot| {
            let now = clock.now();
            let is_due = slot.fetches == fetches && (!is_fresh || now >= slot.no_early_fetch_until);
            if is_due && is_fresh {
                slot.no_early_fetch_until = now + PAUSE;
            }
            is_due
        });
        if is_due {
            let fetched = fetch.await;
            self.with_slot(|slot| slot.keep(fetched, clock.now()));
        }
        self.with_slot(|slot| match (&slot.value, &slot.last_failure) {
            (Some(value), _) => Ok(value.clone()),
            (None, Some(failure)) => Err(SharedFailure(failure.clone()).into()),
            (None, None) => Err(anyhow!("nothing has been fetched")),
        })
    }
}

impl<T> Slot<T> {
    fn keep(&mut self, fetched: anyhow::Result<(T, Duration)>, now: Timestamp) {
        self.fetches += 1;
        match fetched {
            Ok((value, lifetime)) => {
                self.value = Some(Arc::new(value));
                self.fresh_until = now + lifetime;
            }
            Err(error) if self.value.is_some() => {
                tracing::warn!(cause = format!("{error:#}"), "keeping what the provider last sent");
                self.fresh_until = self.fresh_until.max(now + PAUSE);
                self.no_early_fetch_until = now + PAUSE;
            }
            Err(error) => self.last_failure = Some(Arc::new(error)),
        }
    }
}
