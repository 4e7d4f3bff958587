//! Runs each statement by rusqlite or through sqlx, within the statement timeout and, behind a
//! connection pooler, in a transaction.

use std::sync::Arc;

use futures_util::future::BoxFuture;
use sea_orm::{
    ConnectionTrait, DatabaseConnection, DatabaseExecutor, DatabaseTransaction, DbBackend, DbErr,
    ExecResult, QueryResult, Statement, TransactionOptions, TransactionTrait, Value,
};

use tokio::runtime::{Handle, RuntimeFlavor};

use super::row::{ReadRow, Row};
use super::sqlite::{Sqlite, SqliteConnection, SqliteTransaction};
use super::timeouts::StatementTimeout;

/// Lets SQLite reuse a prepared statement. Its planner inspects the value of a bare parameter, and
/// then recompiles the statement on every run. A unary plus hides the value and has no other
/// effect.
pub(super) fn with_one_plan(mut statement: Statement) -> Statement {
    if statement.db_backend == DbBackend::Sqlite {
        statement.sql = statement.sql.replace("= ?", "= +?").replace("LIMIT ?", "LIMIT +?");
    }
    statement
}

/// Hands this thread's other tasks to another thread while `work` runs, where the runtime can do so.
fn without_holding_up_tasks<T>(work: impl FnOnce() -> T) -> T {
    match Handle::current().runtime_flavor() {
        RuntimeFlavor::MultiThread => tokio::task::block_in_place(work),
        _ => work(),
    }
}

pub async fn begin_with(
    pool: &DatabaseConnection,
    options: TransactionOptions,
    settings: Option<&str>,
) -> Result<DatabaseTransaction, DbErr> {
    let transaction = pool.begin_with_options(options).await?;
    if let Some(settings) = settings {
        transaction.execute_unprepared(settings).await?;
    }
    Ok(transaction)
}

#[derive(Clone)]
pub enum Transaction {
    Pooled(Arc<DatabaseTransaction>),
    Sqlite(Arc<SqliteTransaction>),
}

pub enum Target<'a> {
    /// With the settings for each transaction, if the pool's connections lead to a connection pooler.
    Pool(&'a DatabaseConnection, Option<&'a str>),
    Transaction(&'a DatabaseTransaction),
    SqliteByKey(&'a Sqlite),
    SqliteTransaction(&'a SqliteTransaction),
    /// For a statement that may take long.
    SqliteScan(&'a SqliteTransaction),
}

pub struct TimedConnection<'a>(pub Target<'a>, pub &'a StatementTimeout);

impl TimedConnection<'_> {
    /// Runs one statement: by `on_this_thread` on a connection of rusqlite's, and otherwise by `through_sqlx`.
    async fn run<S, T>(
        &self,
        statement: S,
        on_this_thread: impl FnOnce(&SqliteConnection, S) -> Result<T, DbErr>,
        through_sqlx: impl for<'e> FnOnce(
            &'e DatabaseExecutor<'_>,
            S,
        ) -> BoxFuture<'e, Result<T, DbErr>>,
    ) -> Result<T, DbErr> {
        let work = async {
            let executor: DatabaseExecutor<'_> = match self.0 {
                Target::SqliteByKey(sqlite) => {
                    return sqlite.by_key.with(|connection| on_this_thread(connection, statement));
                }
                Target::SqliteTransaction(transaction) => {
                    return transaction.with(|connection| on_this_thread(connection, statement));
                }
                Target::SqliteScan(transaction) => {
                    return without_holding_up_tasks(|| {
                        transaction.with(|connection| on_this_thread(connection, statement))
                    });
                }
                Target::Transaction(transaction) => transaction.into(),
                Target::Pool(pool, None) => pool.into(),
                // sqlx sends a statement and its parameters in two exchanges. Outside a transaction, a pooler
                // may pass the parameters to a server connection that holds another client's statement.
                Target::Pool(pool, settings) => DatabaseExecutor::OwnedTransaction(
                    Box::pin(begin_with(pool, TransactionOptions::default(), settings)).await?,
                ),
            };
            let result = through_sqlx(&executor, statement).await?;
            if let DatabaseExecutor::OwnedTransaction(own) = executor {
                Box::pin(own.commit()).await?;
            }
            Ok(result)
        };
        self.1.run(work).await
    }

    pub(super) async fn first_row<T: Send + 'static>(
        &self,
        sql: &'static str,
        parameters: Vec<Value>,
        read: ReadRow<T>,
    ) -> Result<Option<T>, DbErr> {
        self.run(
            parameters,
            |connection, parameters| connection.first_row(sql, &parameters, read),
            |executor, parameters| {
                let backend = executor.get_database_backend();
                let statement = Statement::from_sql_and_values(backend, sql, parameters);
                Box::pin(async move {
                    let row = executor.query_one_raw(statement).await?;
                    row.map(|row| read(&mut Row::of_sqlx(&row))).transpose()
                })
            },
        )
        .await
    }
}

#[async_trait::async_trait]
impl ConnectionTrait for TimedConnection<'_> {
    fn get_database_backend(&self) -> DbBackend {
        match self.0 {
            Target::Pool(pool, _) => pool.get_database_backend(),
            Target::Transaction(transaction) => transaction.get_database_backend(),
            Target::SqliteByKey(_) | Target::SqliteTransaction(_) | Target::SqliteScan(_) => {
                DbBackend::Sqlite
            }
        }
    }

    async fn execute_raw(&self, statement: Statement) -> Result<ExecResult, DbErr> {
        self.run(
            with_one_plan(statement),
            |connection, statement| connection.execute(&statement),
            |executor, statement| executor.execute_raw(statement),
        )
        .await
    }

    async fn execute_unprepared(&self, sql: &str) -> Result<ExecResult, DbErr> {
        self.run(
            sql.to_owned(),
            |connection, sql| connection.execute_batch(&sql),
            |executor, sql| Box::pin(async move { executor.execute_unprepared(&sql).await }),
        )
        .await
    }

    async fn query_one_raw(&self, statement: Statement) -> Result<Option<QueryResult>, DbErr> {
        self.run(
            with_one_plan(statement),
            |connection, statement| Ok(connection.query(&statement)?.into_iter().next()),
            |executor, statement| executor.query_one_raw(statement),
        )
        .await
    }

    async fn query_all_raw(&self, statement: Statement) -> Result<Vec<QueryResult>, DbErr> {
        self.run(
            with_one_plan(statement),
            |connection, statement| connection.query(&statement),
            |executor, statement| executor.query_all_raw(statement),
        )
        .await
    }
}
