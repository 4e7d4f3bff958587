//! The connection pools of one database: transactions, snapshots, migrations and closing.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, bail};
use braid_migration::{Migrator, MigratorTrait};
use sea_orm::{
    ConnectionTrait, DatabaseConnection, DatabaseTransaction, DbBackend, DbErr, IsolationLevel,
    SqliteTransactionMode, Statement, TransactionOptions, TransactionTrait,
};

use super::commit_group::OpenGroup;
use super::erasure::Erasure;
use super::timeouts::StatementTimeout;

const POSTGRES_NO_LIMITS: &str =
    "SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0";
/// The key of the PostgreSQL advisory lock for migrations. It is "braid" in ASCII.
const MIGRATION_LOCK: i64 = 0x0062_7261_6964;

#[derive(Clone)]
pub struct Database {
    pub(in crate::store::sql) readers: DatabaseConnection,
    pub(super) writer: DatabaseConnection,
    pub(in crate::store::sql) statement_timeout: StatementTimeout,
    /// `None` on PostgreSQL, which groups commits itself.
    pub(in crate::store::sql) open_group: Option<OpenGroup>,
    /// The path of the SQLite file. `None` on PostgreSQL.
    pub(super) file: Option<Arc<Path>>,
    /// `None` on PostgreSQL, because Braid cannot rewrite that server's files.
    pub(in crate::store::sql) erasure: Option<Arc<Erasure>>,
}

impl Database {
    pub(in crate::store::sql) async fn begin(&self) -> Result<DatabaseTransaction, DbErr> {
        let sqlite_transaction_mode = Some(SqliteTransactionMode::Immediate);
        let options = TransactionOptions { sqlite_transaction_mode, ..Default::default() };
        self.statement_timeout.run(self.writer.begin_with_options(options)).await
    }

    pub(in crate::store::sql) async fn begin_snapshot(&self) -> Result<DatabaseTransaction, DbErr> {
        if self.readers.get_database_backend() != DbBackend::Postgres {
            return self.readers.begin().await;
        }
        let snapshot =
            self.readers.begin_with_config(Some(IsolationLevel::RepeatableRead), None).await?;
        snapshot.execute_unprepared(POSTGRES_NO_LIMITS).await?;
        Ok(snapshot)
    }

    /// Copies a consistent snapshot of the SQLite database into an empty file, without blocking writers.
    pub async fn copy_to(&self, path: &Path) -> anyhow::Result<()> {
        let path = path.to_str().context("its path is not UTF-8")?;
        self.readers
            .execute_raw(Statement::from_sql_and_values(
                DbBackend::Sqlite,
                "VACUUM INTO ?",
                [path.into()],
            ))
            .await?;
        Ok(())
    }

    pub async fn pending_migrations(&self) -> anyhow::Result<usize> {
        match Migrator::get_pending_migrations_read_only(&self.readers).await {
            Ok(pending) if pending.is_empty() => Ok(0),
            Ok(pending) => self.require_right_to_migrate().await.map(|()| pending.len()),
            Err(DbErr::Custom(_)) => bail!("this database is from a newer Braid; run that version"),
            Err(error) => Err(error).context("cannot read the database"),
        }
    }

    /// Checks the PostgreSQL role's privileges, for a clear error. To a role that may not read the
    /// tables, they appear not to exist.
    pub(in crate::store::sql) async fn require_right_to_migrate(&self) -> anyhow::Result<()> {
        const ASK: &str = "SELECT 1 WHERE has_schema_privilege(current_schema(), 'CREATE') \
            AND COALESCE(has_table_privilege(to_regclass('seaql_migrations'), 'INSERT'), true)";
        let backend = self.readers.get_database_backend();
        if backend == DbBackend::Postgres
            && self.readers.query_one_raw(Statement::from_string(backend, ASK)).await?.is_none()
        {
            bail!("the role in database.url must own this database and its tables");
        }
        Ok(())
    }

    /// Runs the pending migrations in one transaction, and only once even if several nodes start
    /// together.
    pub async fn migrate(&self) -> anyhow::Result<()> {
        let pending = self.pending_migrations().await?;
        if let Some(erasure) = &self.erasure {
            erasure.at_start().await;
        }
        if pending == 0 {
            return Ok(());
        }
        let transaction = self.begin().await?;
        if transaction.get_database_backend() == DbBackend::Postgres {
            let lock =
                format!("{POSTGRES_NO_LIMITS}; SELECT pg_advisory_xact_lock({MIGRATION_LOCK})");
            transaction.execute_unprepared(&lock).await?;
        }
        Migrator::up(&transaction, None).await.context("cannot migrate the database")?;
        Ok(transaction.commit().await?)
    }

    /// Closes the writer last, so that SQLite can move its write-ahead log into the database file.
    pub async fn close(&self) {
        if let Some(erasure) = &self.erasure {
            erasure.at_close().await;
        }
        for pool in [&self.readers, &self.writer] {
            if let Err(error) = self.statement_timeout.run(pool.close_by_ref()).await {
                tracing::warn!(%error, "the database did not close cleanly");
            }
        }
    }
}
