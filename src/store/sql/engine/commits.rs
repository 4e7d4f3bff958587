//! Runs changes in transactions. On SQLite, changes that wait together share one commit and one
//! disk sync.

use std::sync::Arc;

use anyhow::anyhow;
use sea_orm::{DatabaseTransaction, TransactionTrait};
use tokio::sync::oneshot;

use super::commit_group::{Group, OpenGroup};
use super::database::Database;
use super::errors::LostRace;
use super::pool::SQLITE_WAIT;
use crate::domain::{Error, Result};

async fn run_in<T, F: Future<Output = Result<T>>>(
    transaction: DatabaseTransaction,
    change: impl FnOnce(Arc<DatabaseTransaction>) -> F,
) -> Result<(T, DatabaseTransaction)> {
    let shared = Arc::new(transaction);
    let value = change(shared.clone()).await?;
    let escaped = || Error::Internal(anyhow!("a transaction outlived its change"));
    Ok((value, Arc::into_inner(shared).ok_or_else(escaped)?))
}

impl Database {
    /// Returns once the change is on disk.
    pub(in crate::store::sql) async fn commit<T, F: Future<Output = Result<T>>>(
        &self,
        change: impl FnOnce(Arc<DatabaseTransaction>) -> F,
    ) -> Result<T> {
        let Some(open) = &self.open_group else {
            let (value, transaction) = run_in(self.begin().await?, change).await?;
            return Ok(self.statement_timeout.run(transaction.commit()).await.map(|()| value)?);
        };
        let busy = |_| Error::Unavailable(anyhow!("the database is busy"));
        let mut open_now = tokio::time::timeout(SQLITE_WAIT, open.lock()).await.map_err(busy)?;
        // The group is taken out of the mutex, so that a change which is cancelled halfway drops
        // the group and rolls it back.
        let (value, mut group) = match open_now.take() {
            None => {
                let (value, transaction) = run_in(self.begin().await?, change).await?;
                tokio::spawn(self.clone().commit_group(open.clone()));
                (value, Group { transaction, members: Vec::new() })
            }
            Some(group) => {
                match run_in(self.statement_timeout.run(group.transaction.begin()).await?, change)
                    .await
                {
                    Ok((value, savepoint)) => self
                        .statement_timeout
                        .run(savepoint.commit())
                        .await
                        .map(|()| (value, group))?,
                    Err(error) => {
                        *open_now = group.after(&error).await;
                        return Err(error);
                    }
                }
            }
        };
        let (member, committed) = oneshot::channel();
        group.members.push(member);
        *open_now = Some(group);
        drop(open_now);
        committed.await.unwrap_or(Err(LostRace.into())).map(|()| value)
    }

    async fn commit_group(self, open: OpenGroup) {
        let mut open = open.lock().await;
        let Some(Group { transaction, members }) = open.take() else { return };
        let committed = self.statement_timeout.run(transaction.commit()).await;
        if let Some(erasure) = &self.erasure {
            erasure.after_commit().await;
        }
        for member in members {
            let _ = member.send(committed.clone().map_err(Error::from));
        }
    }
}
