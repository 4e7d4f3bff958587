//! Changes that wait for SQLite's writer together, and so share one commit and one sync.

use std::sync::Arc;

use sea_orm::{ConnectionTrait, DatabaseTransaction};
use tokio::sync::{Mutex, oneshot};

use super::errors::is_lost_race;
use crate::domain::{Error, Result};

/// The group that has not been committed yet. Its lock is fair, so a commit comes after every change
/// that was waiting when the group began, and no later.
pub type OpenGroup = Arc<Mutex<Option<Group>>>;

/// Dropping it rolls all back, and its members run again.
pub struct Group {
    pub(super) transaction: DatabaseTransaction,
    pub(super) members: Vec<oneshot::Sender<Result<()>>>,
}

impl Group {
    /// After a fault, SQLite may have rolled back more than the change that met it. If so, the savepoint
    /// that sqlx has gone back to is no longer there to release.
    pub(super) async fn after(self, error: &Error) -> Option<Self> {
        let is_fault =
            matches!(error, Error::Unavailable(_) | Error::Internal(_)) && !is_lost_race(error);
        let is_whole = !is_fault
            && self.transaction.execute_unprepared("RELEASE _sqlx_savepoint_1").await.is_ok();
        is_whole.then_some(self)
    }
}
