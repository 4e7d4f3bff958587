//! The connection wrapper that applies the statement timeout to every query.

use sea_orm::{
    ConnectionTrait, DatabaseExecutor, DbBackend, DbErr, ExecResult, QueryResult, Statement,
};

use super::timeouts::StatementTimeout;

/// Lets SQLite reuse a prepared statement. Its planner inspects the value of a bare parameter, and
/// then recompiles the statement on every run. A unary plus hides the value and has no other
/// effect.
fn with_one_plan(mut statement: Statement) -> Statement {
    if statement.db_backend == DbBackend::Sqlite {
        statement.sql = statement.sql.replace("= ?", "= +?").replace("LIMIT ?", "LIMIT +?");
    }
    statement
}

pub struct TimedConnection<'a>(pub DatabaseExecutor<'a>, pub &'a StatementTimeout);

#[async_trait::async_trait]
impl ConnectionTrait for TimedConnection<'_> {
    fn get_database_backend(&self) -> DbBackend {
        self.0.get_database_backend()
    }

    async fn execute_raw(&self, statement: Statement) -> Result<ExecResult, DbErr> {
        self.1.run(self.0.execute_raw(with_one_plan(statement))).await
    }

    async fn execute_unprepared(&self, sql: &str) -> Result<ExecResult, DbErr> {
        self.1.run(self.0.execute_unprepared(sql)).await
    }

    async fn query_one_raw(&self, statement: Statement) -> Result<Option<QueryResult>, DbErr> {
        self.1.run(self.0.query_one_raw(with_one_plan(statement))).await
    }

    async fn query_all_raw(&self, statement: Statement) -> Result<Vec<QueryResult>, DbErr> {
        self.1.run(self.0.query_all_raw(with_one_plan(statement))).await
    }
}
