//! Connecting and migrating.

use std::fs::{DirBuilder, File};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, anyhow, bail};
use braid_migration::{Migrator, MigratorTrait};
use sea_orm::sqlx::sqlite::{SqliteJournalMode, SqliteSynchronous};
use sea_orm::{
    ConnectOptions, ConnectionTrait, DatabaseConnection, DatabaseTransaction, DbBackend, DbErr,
    IsolationLevel, SqliteTransactionMode, Statement, TransactionOptions, TransactionTrait,
};

use super::commits::OpenGroup;
use super::watch::Watch;
use crate::config::DatabaseLocation;
use crate::support::Secret;

pub(super) const SQLITE_WAIT: Duration = Duration::from_secs(10);
/// For a connection; then for a statement, with its connection.
const POSTGRES_WAITS: [Duration; 2] = [Duration::from_secs(3), Duration::from_secs(5)];
/// Or the server would go on with what Braid has given up, and keep the locks of a node that has hung.
const POSTGRES_LIMITS: &str =
    "SET statement_timeout = '6s'; SET idle_in_transaction_session_timeout = '30s'";
const POSTGRES_NO_LIMITS: &str =
    "SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0";
/// What the log shrinks back to after a large change.
const SQLITE_LOG_BYTES: u32 = 16 << 20;
const SQLITE_READERS: u32 = 4;
const POSTGRES_CONNECTIONS: u32 = 10;
/// "braid" in ASCII.
const MIGRATION_LOCK: i64 = 0x0062_7261_6964;

#[derive(Clone)]
pub struct Database {
    pub(super) readers: DatabaseConnection,
    writer: DatabaseConnection,
    pub(super) watch: Watch,
    /// Absent on PostgreSQL, which groups commits itself.
    pub(super) open_group: Option<OpenGroup>,
}

impl Database {
    /// Connects, and changes no table.
    pub async fn connect(location: &DatabaseLocation) -> anyhow::Result<Self> {
        match location {
            DatabaseLocation::Postgres(url) => Self::postgres(url).await,
            DatabaseLocation::Sqlite(path) => Self::sqlite(path).await.with_context(|| {
                format!(
                    "cannot open {}; it must be a whole database that this user may write",
                    path.display()
                )
            }),
        }
    }

    async fn postgres(url: &Secret) -> anyhow::Result<Self> {
        let watch = Watch::new(Some(POSTGRES_WAITS[1]));
        let mut options = pool(url.expose(), POSTGRES_CONNECTIONS, POSTGRES_WAITS[0]);
        let own = watch.clone();
        options.map_sqlx_postgres_pool_opts(move |pool| {
            own.over(pool).after_connect(|connection, _| {
                Box::pin(async move {
                    sqlx::Executor::execute(connection, POSTGRES_LIMITS).await.map(drop)
                })
            })
        });
        options.test_before_acquire_if_idle_for(Duration::from_secs(1));
        let pool = sea_orm::Database::connect(options).await.map_err(|error| {
            let cause = match error {
                DbErr::Conn(cause) => cause.to_string(),
                other => other.to_string(),
            };
            let cause = cause.replace(url.expose(), "database.url");
            anyhow!("cannot connect to PostgreSQL; check the host, password and database in database.url ({cause})")
        })?;
        Ok(Self { readers: pool.clone(), writer: pool, watch, open_group: None })
    }

    /// One writer, so that writes queue here instead of failing on SQLite's lock.
    async fn sqlite(path: &Path) -> anyhow::Result<Self> {
        make_private_folder(path.parent().unwrap_or(Path::new(".")))?;
        // Switching a new file to WAL ignores the busy timeout, so processes take turns.
        let turn = File::create(path.with_extension("lock"))?;
        let _turn = tokio::task::spawn_blocking(|| turn.lock().map(|()| turn)).await??;
        let watch = Watch::new(None);
        let open = |connections, read_only| {
            let (path, watch) = (path.to_owned(), watch.clone());
            let mut options = pool("sqlite:braid.db", connections, SQLITE_WAIT);
            options.map_sqlx_sqlite_pool_opts(move |pool| watch.over(pool));
            options.map_sqlx_sqlite_opts(move |sqlite| {
                (sqlite.filename(&path).create_if_missing(true).read_only(read_only))
                    .journal_mode(SqliteJournalMode::Wal)
                    .synchronous(SqliteSynchronous::Full)
                    .busy_timeout(SQLITE_WAIT)
                    // Or each statement of many rows would copy the pages that it changes to a file.
                    .pragma("temp_store", if read_only { "DEFAULT" } else { "MEMORY" })
                    .pragma("journal_size_limit", SQLITE_LOG_BYTES.to_string())
            });
            sea_orm::Database::connect(options)
        };
        Ok(Self {
            writer: open(1, false).await?,
            readers: open(SQLITE_READERS, true).await?,
            open_group: Some(OpenGroup::default()),
            watch,
        })
    }

    pub(super) async fn begin(&self) -> Result<DatabaseTransaction, DbErr> {
        let sqlite_transaction_mode = Some(SqliteTransactionMode::Immediate);
        let options = TransactionOptions { sqlite_transaction_mode, ..Default::default() };
        self.watch.run(self.writer.begin_with_options(options)).await
    }

    pub(super) async fn begin_snapshot(&self) -> Result<DatabaseTransaction, DbErr> {
        if self.readers.get_database_backend() != DbBackend::Postgres {
            return self.readers.begin().await;
        }
        let snapshot =
            self.readers.begin_with_config(Some(IsolationLevel::RepeatableRead), None).await?;
        snapshot.execute_unprepared(POSTGRES_NO_LIMITS).await?;
        Ok(snapshot)
    }

    /// SQLite as it is at one moment, into an empty file. Writers go on meanwhile.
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

    /// How many migrations have yet to run.
    pub async fn pending_migrations(&self) -> anyhow::Result<usize> {
        match Migrator::get_pending_migrations_read_only(&self.readers).await {
            Ok(pending) if pending.is_empty() => Ok(0),
            Ok(pending) => self.require_right_to_migrate().await.map(|()| pending.len()),
            Err(DbErr::Custom(_)) => bail!("this database is from a newer Braid; run that version"),
            Err(error) => Err(error).context("cannot read the database"),
        }
    }

    /// To a role that may not read them, the tables look as if they were not there.
    async fn require_right_to_migrate(&self) -> anyhow::Result<()> {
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

    /// All or nothing, and once however many nodes start together.
    pub async fn migrate(&self) -> anyhow::Result<()> {
        if self.pending_migrations().await? == 0 {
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

    /// Closing the writer last lets SQLite fold its log back into the one file.
    pub async fn close(&self) {
        for pool in [&self.readers, &self.writer] {
            if let Err(error) = self.watch.run(pool.close_by_ref()).await {
                tracing::warn!(%error, "the database did not close cleanly");
            }
        }
    }
}

fn pool(url: &str, connections: u32, wait: Duration) -> ConnectOptions {
    let mut options = ConnectOptions::new(url);
    options.max_connections(connections).connect_timeout(wait).acquire_timeout(wait);
    options.test_before_acquire(false).sqlx_logging(false);
    options
}

fn make_private_folder(path: &Path) -> std::io::Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(path)
}
