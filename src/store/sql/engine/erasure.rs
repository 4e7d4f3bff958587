//! Removes what is left of deleted accounts from SQLite's files.
//!
//! `secure_delete` overwrites a deleted row, but only in the newest copy of its page. Older copies stay in the
//! database file and in the write-ahead log until a checkpoint has emptied the log.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Weak};
use std::time::Duration;

use anyhow::ensure;
use sea_orm::sqlx::sqlite::{
    SqliteConnectOptions, SqliteConnection, SqliteOperation, SqlitePoolOptions,
};
use sqlx::{Connection, Executor};

use super::files;
use super::pool::SQLITE_WAIT;

/// An account, and its link to a provider, which the person can ask that provider to have erased.
const PERSONAL_TABLES: [&str; 2] = ["users", "identities"];
/// Writers wait while a checkpoint does, so it does not outwait a backup or an export.
const CHECKPOINT_WAIT: Duration = Duration::from_millis(200);
const RETRY_PAUSE: Duration = Duration::from_secs(2);

pub struct Erasure {
    path: PathBuf,
    has_deleted: AtomicBool,
    is_retry_due: AtomicBool,
}

impl Erasure {
    pub fn new(path: &Path) -> Self {
        Self { path: path.to_owned(), has_deleted: false.into(), is_retry_due: false.into() }
    }

    /// Has SQLite report the writer's deletions, so that none is missed, not even one by a foreign key.
    pub fn observe(self: &Arc<Self>, writer: SqlitePoolOptions) -> SqlitePoolOptions {
        let erasure = self.clone();
        writer.after_connect(move |connection, _| {
            let erasure = erasure.clone();
            Box::pin(async move {
                connection.lock_handle().await?.set_update_hook(move |row| {
                    if row.operation == SqliteOperation::Delete
                        && PERSONAL_TABLES.contains(&row.table)
                    {
                        erasure.has_deleted.store(true, Ordering::SeqCst);
                    }
                });
                Ok(())
            })
        })
    }

    /// Also does the checkpoint that a process was killed before.
    pub async fn at_start(self: &Arc<Self>) {
        if let Err(error) = self.vacuum_once().await {
            tracing::warn!(
                %error,
                "cannot rewrite the database to clear rows deleted earlier; the next start tries again"
            );
        }
        self.checkpoint_or_retry().await;
    }

    pub async fn after_commit(self: &Arc<Self>) {
        if self.has_deleted.swap(false, Ordering::SeqCst) {
            self.checkpoint_or_retry().await;
        }
    }

    /// A command ends before its retry would come.
    pub async fn at_close(&self) {
        if self.is_retry_due.load(Ordering::SeqCst) {
            self.checkpoint().await;
        }
    }

    /// Rewrites a file that was written without `secure_delete`. `user_version` records that this is done.
    async fn vacuum_once(&self) -> anyhow::Result<()> {
        // Another process then waits at the lock file, which has no time limit.
        let _lock = files::lock(&self.path).await?;
        // Not the writer, whose temporary copy of the database would be in memory.
        let mut connection = self.connect(SQLITE_WAIT).await?;
        let version: i32 =
            sqlx::query_scalar("PRAGMA user_version").fetch_one(&mut connection).await?;
        if version == 0 {
            connection.execute("VACUUM; PRAGMA user_version = 1").await?;
        }
        Ok(connection.close().await?)
    }

    async fn checkpoint_or_retry(self: &Arc<Self>) {
        if !self.checkpoint().await && !self.is_retry_due.swap(true, Ordering::SeqCst) {
            tokio::spawn(Self::retry(Arc::downgrade(self)));
        }
    }

    async fn retry(erasure: Weak<Self>) {
        loop {
            tokio::time::sleep(RETRY_PAUSE).await;
            let Some(erasure) = erasure.upgrade() else { return };
            // Cleared first, so that a deletion during this checkpoint gets a retry of its own.
            erasure.is_retry_due.store(false, Ordering::SeqCst);
            if erasure.checkpoint().await || erasure.is_retry_due.swap(true, Ordering::SeqCst) {
                return;
            }
        }
    }

    /// Says whether the log is empty now.
    async fn checkpoint(&self) -> bool {
        let truncate = async {
            let mut connection = self.connect(CHECKPOINT_WAIT).await?;
            let is_busy: bool = sqlx::query_scalar("PRAGMA wal_checkpoint(TRUNCATE)")
                .fetch_one(&mut connection)
                .await?;
            connection.close().await?;
            ensure!(!is_busy, "another connection is using it");
            Ok(())
        };
        (truncate.await)
            .inspect_err(|error| tracing::debug!(%error, "cannot empty the write-ahead log yet"))
            .is_ok()
    }

    async fn connect(&self, wait: Duration) -> sqlx::Result<SqliteConnection> {
        let options = SqliteConnectOptions::new().filename(&self.path).busy_timeout(wait);
        SqliteConnection::connect_with(&options).await
    }
}
