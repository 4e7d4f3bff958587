//! Stops an unresponsive database from blocking requests, or the connection pool, for ever.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use sea_orm::{ConnAcquireErr, DbErr};
use sqlx::pool::PoolOptions;

use super::errors::is_outage;

/// For this long after a failure, connections that return to the pool are closed instead of reused.
const DISTRUST_FOR: Duration = Duration::from_secs(2);

#[derive(Clone)]
pub struct StatementTimeout {
    /// The time limit for one statement. SQLite has none, because it is not reached over a network
    /// and its own waits are bounded.
    limit: Option<Duration>,
    last_failure: Arc<Mutex<Option<Instant>>>,
}

impl StatementTimeout {
    pub fn new(limit: Option<Duration>) -> Self {
        Self { limit, last_failure: Arc::default() }
    }

    pub async fn run<T>(&self, work: impl Future<Output = Result<T, DbErr>>) -> Result<T, DbErr> {
        // Pinned here, so that on a timeout its connection returns to the pool only after the
        // failure has been recorded.
        let work = std::pin::pin!(work);
        let done = match self.limit {
            None => Some(work.await),
            Some(limit) => tokio::time::timeout(limit, work).await.ok(),
        };
        // A timeout in acquiring a connection does not count: a busy pool needs all its connections.
        let is_failure =
            |error: &DbErr| is_outage(error) && !matches!(error, DbErr::ConnectionAcquire(_));
        if done.as_ref().is_none_or(|done| done.as_ref().is_err_and(is_failure)) {
            *self.last_failure.lock().unwrap_or_else(PoisonError::into_inner) =
                Some(Instant::now());
        }
        done.unwrap_or(Err(DbErr::ConnectionAcquire(ConnAcquireErr::Timeout)))
    }

    pub fn last_failure(&self) -> Option<Instant> {
        *self.last_failure.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Makes the pool close the connections that are released soon after a failure. It would
    /// otherwise wait on a dead socket, or keep a connection whose transaction SQLite has rolled
    /// back unnoticed.
    pub fn apply_to<D: sqlx::Database>(&self, pool: PoolOptions<D>) -> PoolOptions<D> {
        let statement_timeout = self.clone();
        pool.after_release(move |_, _| {
            let is_usable = match statement_timeout.last_failure() {
                Some(at) if at.elapsed() < DISTRUST_FOR => Err(sqlx::Error::PoolTimedOut),
                _ => Ok(true),
            };
            Box::pin(std::future::ready(is_usable))
        })
    }
}
