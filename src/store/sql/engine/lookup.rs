//! The reads of every sign-in and token. Building such a statement, and passing its row through
//! sea-orm's result type, would cost several times as much as SQLite takes to run it.

use std::sync::OnceLock;

use sea_orm::sea_query::SelectStatement;
use sea_orm::{ConnectionTrait, DbBackend, DbErr, Value};

use super::executor::with_one_plan;
use super::row::{ReadRow, Row};
use super::store::Reads;

/// Stands for a parameter in a [`Lookup`]'s statement, whatever the parameter's type.
pub(in crate::store::sql) const PARAMETER: i64 = 0;

/// A statement that follows indexes to one row. It is built once, and must take all of its
/// values as [`PARAMETER`]s.
pub(in crate::store::sql) struct Lookup<T> {
    build: fn(DbBackend) -> SelectStatement,
    read: ReadRow<T>,
    for_sqlite: OnceLock<String>,
    for_postgres: OnceLock<String>,
}

impl<T> Lookup<T> {
    pub const fn new(build: fn(DbBackend) -> SelectStatement, read: ReadRow<T>) -> Self {
        Self { build, read, for_sqlite: OnceLock::new(), for_postgres: OnceLock::new() }
    }

    fn sql(&self, backend: DbBackend) -> &str {
        let sql = match backend {
            DbBackend::Postgres => &self.for_postgres,
            _ => &self.for_sqlite,
        };
        sql.get_or_init(|| with_one_plan(backend.build(&(self.build)(backend))).sql)
    }
}

impl Lookup<()> {
    /// A lookup that tells only whether there is a row.
    pub const fn of_existence(build: fn(DbBackend) -> SelectStatement) -> Self {
        Self::new(build, |_: &mut Row<'_>| Ok(()))
    }
}

impl Reads {
    /// `parameters` are in the order in which the statement has them.
    pub(in crate::store::sql) async fn look_up<T: Send>(
        &self,
        lookup: &'static Lookup<T>,
        parameters: impl Into<Vec<Value>>,
    ) -> Result<Option<T>, DbErr> {
        let connection = self.db_by_key();
        let sql = lookup.sql(connection.get_database_backend());
        connection.first_row(sql, parameters.into(), lookup.read).await
    }
}
