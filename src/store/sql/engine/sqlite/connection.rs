//! One connection, on which sea-orm's statements run without a change of thread.

use std::path::Path;
use std::time::Duration;

use rusqlite::{CachedStatement, Connection, OpenFlags};
use sea_orm::{DbErr, ExecResult, QueryResult, Statement, Value};

use super::errors::to_db_error;
use super::values::{to_exec_result, to_parameter, to_query_results, to_row_values};
use crate::store::sql::engine::row::{ReadRow, Row};

/// More than the statements of all sign-ins and grants together.
const CACHED_STATEMENTS: usize = 100;

pub struct SqliteConnection(pub(super) Connection);

impl SqliteConnection {
    pub(super) fn open(path: &Path, access: OpenFlags, wait: Duration) -> Result<Self, DbErr> {
        let flags = access | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        let connection = Connection::open_with_flags(path, flags).map_err(to_db_error)?;
        connection.busy_timeout(wait).map_err(to_db_error)?;
        connection.set_prepared_statement_cache_capacity(CACHED_STATEMENTS);
        Ok(Self(connection))
    }

    fn bind(&self, sql: &str, parameters: &[Value]) -> rusqlite::Result<CachedStatement<'_>> {
        let mut prepared = self.0.prepare_cached(sql)?;
        // A parameter that is left unbound would be NULL, and match nothing.
        if parameters.len() != prepared.parameter_count() {
            let expected = prepared.parameter_count();
            return Err(rusqlite::Error::InvalidParameterCount(parameters.len(), expected));
        }
        for (index, value) in parameters.iter().enumerate() {
            prepared.raw_bind_parameter(index + 1, to_parameter(value)?)?;
        }
        Ok(prepared)
    }

    pub(in crate::store::sql::engine) fn first_row<T>(
        &self,
        sql: &str,
        parameters: &[Value],
        read: ReadRow<T>,
    ) -> Result<Option<T>, DbErr> {
        let mut prepared = self.bind(sql, parameters).map_err(to_db_error)?;
        let mut rows = prepared.raw_query();
        rows.next().map_err(to_db_error)?.map(|row| read(&mut Row::of_rusqlite(row))).transpose()
    }

    /// Always runs the statement to its end, because only there are its foreign keys checked.
    fn for_each_row(
        &self,
        statement: &Statement,
        mut on_row: impl FnMut(&rusqlite::Row<'_>) -> rusqlite::Result<()>,
    ) -> rusqlite::Result<()> {
        let parameters = statement.values.as_ref().map_or(&[][..], |values| &values.0);
        let mut prepared = self.bind(&statement.sql, parameters)?;
        let mut rows = prepared.raw_query();
        while let Some(row) = rows.next()? {
            on_row(row)?;
        }
        Ok(())
    }

    pub fn query(&self, statement: &Statement) -> Result<Vec<QueryResult>, DbErr> {
        let mut rows = Vec::new();
        self.for_each_row(statement, |row| to_row_values(row).map(|row| rows.push(row)))
            .map_err(to_db_error)?;
        to_query_results(rows)
    }

    pub fn execute(&self, statement: &Statement) -> Result<ExecResult, DbErr> {
        self.for_each_row(statement, |_| Ok(())).map_err(to_db_error)?;
        self.last_result()
    }

    pub fn execute_batch(&self, sql: &str) -> Result<ExecResult, DbErr> {
        self.0.execute_batch(sql).map_err(to_db_error)?;
        self.last_result()
    }

    /// Runs a statement that begins or ends a transaction or a savepoint.
    pub(super) fn control(&self, sql: &str) -> rusqlite::Result<()> {
        self.0.prepare_cached(sql)?.raw_execute().map(drop)
    }

    fn last_result(&self) -> Result<ExecResult, DbErr> {
        to_exec_result(self.0.last_insert_rowid().unsigned_abs(), self.0.changes())
    }
}
