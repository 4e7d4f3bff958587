//! Group commit: changes that wait for SQLite's writer together share one commit and one disk sync.

use std::sync::Arc;

use sea_orm::{ConnectionTrait, DatabaseTransaction};
use tokio::sync::{Mutex, oneshot};

use super::errors::is_lost_race;
use crate::domain::{Error, Result};

/// The group that has not been committed yet. The lock is fair, so the commit runs right after the
/// changes that were already waiting when the group began.
pub type OpenGroup = Arc<Mutex<Option<Group>>>;

/// Dropping a group rolls back all its changes, and each of them is then retried.
pub struct Group {
    pub(super) transaction: DatabaseTransaction,
    pub(super) members: Vec<oneshot::Sender<Result<()>>>,
}

impl Group {
    /// Returns the group if it is still usable after one of its changes has failed with `error`.
    ///
    /// After a database failure, SQLite may have rolled back more than the failed change. In that
    /// case the savepoint that sqlx rolled back to no longer exists, and releasing it fails.
    pub(super) async fn after(self, error: &Error) -> Option<Self> {
        let is_failure =
            matches!(error, Error::Unavailable(_) | Error::Internal(_)) && !is_lost_race(error);
        let is_intact = !is_failure
            && self.transaction.execute_unprepared("RELEASE _sqlx_savepoint_1").await.is_ok();
        is_intact.then_some(self)
    }
}
