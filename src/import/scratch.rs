//! A temporary SQLite database for joins and duplicates, so that memory does not grow with the
//! export.

use std::hash::{BuildHasher, RandomState};

use anyhow::ensure;
use rusqlite::config::DbConfig;
use rusqlite::{Connection, OptionalExtension, params};

use super::limits::MAX_ROW_BYTES;
use super::row::{Location, Row, Unit};
use crate::domain::users::UniqueValue;

/// SQLite deletes the file when it closes, and even after a kill.
pub struct Scratch {
    connection: Connection,
    /// Unique values are stored as 64-bit digests. Among ten million, two collide once in 400,000
    /// imports, and are then reported as duplicates.
    hasher: RandomState,
}

const SCHEMA: &str = "
    PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -16000;
    CREATE TABLE uniques (digest INTEGER PRIMARY KEY, number INTEGER, file INTEGER);
    CREATE TABLE staged (owner INTEGER, source_table TEXT, file TEXT, is_line INTEGER, number INTEGER, fields TEXT);
    CREATE INDEX by_owner ON staged (owner);
    CREATE TABLE joined (row INTEGER PRIMARY KEY);
    BEGIN";

fn to_row(stored: &rusqlite::Row<'_>) -> anyhow::Result<Row> {
    let place = Location {
        file: stored.get::<_, String>("file")?.into(),
        unit: if stored.get("is_line")? { Unit::Line } else { Unit::Row },
        number: stored.get::<_, i64>("number")?.unsigned_abs(),
    };
    Ok(Row::from_json(place, stored.get::<_, String>("fields")?.parse()?))
}

impl Scratch {
    pub fn new() -> anyhow::Result<Self> {
        let connection = Connection::open("")?;
        // Without this setting, SQLite compiles a statement again for each value that is bound to
        // it.
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true)?;
        connection.execute_batch(SCHEMA)?;
        Ok(Self { connection, hasher: RandomState::new() })
    }

    fn digest(&self, unique: impl std::hash::Hash) -> i64 {
        self.hasher.hash_one(unique).cast_signed()
    }

    /// SQL Server matches a GUID in any letter case.
    fn owner_digest(&self, id: &str) -> i64 {
        uuid::Uuid::try_parse(id).map_or_else(|_| self.digest(id), |guid| self.digest(guid))
    }

    /// The number of the first row with this value, and the index of that row's file.
    pub fn first_row_with(&self, unique: &UniqueValue) -> anyhow::Result<Option<(i64, u32)>> {
        let mut select =
            self.connection.prepare_cached("SELECT number, file FROM uniques WHERE digest = ?")?;
        Ok(select
            .query_row([self.digest(unique)], |row| Ok((row.get(0)?, row.get(1)?)))
            .optional()?)
    }

    pub fn remember_unique(
        &self,
        unique: &UniqueValue,
        number: u64,
        file: u32,
    ) -> anyhow::Result<()> {
        let mut insert =
            self.connection.prepare_cached("INSERT OR IGNORE INTO uniques VALUES (?, ?, ?)")?;
        insert.execute(params![self.digest(unique), number.cast_signed(), file])?;
        Ok(())
    }

    /// Keeps a row of a related table until its owner is read.
    pub fn stage_row(&self, owner: &str, table: &str, row: &Row) -> anyhow::Result<()> {
        let place = &row.location;
        let fields = serde_json::to_string(&row.to_json())?;
        let owner = self.owner_digest(owner);
        let mut insert =
            self.connection.prepare_cached("INSERT INTO staged VALUES (?, ?, ?, ?, ?, ?)")?;
        let is_line = place.unit == Unit::Line;
        insert.execute(params![
            owner,
            table,
            &*place.file,
            is_line,
            place.number.cast_signed(),
            fields
        ])?;
        Ok(())
    }

    /// The user's staged rows, in order, each with its table. They no longer count as orphans.
    pub fn join(&self, id: &str) -> anyhow::Result<Vec<(String, Row)>> {
        let owner = self.owner_digest(id);
        let mut bytes = 0;
        let mut select = self
            .connection
            .prepare_cached("SELECT rowid, * FROM staged WHERE owner = ? ORDER BY rowid")?;
        let mut mark = self.connection.prepare_cached("INSERT OR IGNORE INTO joined VALUES (?)")?;
        let rows = select.query_and_then([owner], |stored| {
            bytes += stored.get_ref("fields")?.as_bytes()?.len();
            ensure!(
                bytes <= MAX_ROW_BYTES,
                "the rows that other tables have for the user {id} are over 1 MiB together"
            );
            mark.execute([stored.get::<_, i64>(0)?])?;
            Ok((stored.get("source_table")?, to_row(stored)?))
        });
        rows?.collect()
    }

    /// Visits the staged rows whose owner is not in the export.
    pub fn for_each_unjoined(
        &self,
        mut on_row: impl FnMut(Row) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        let mut select =
            self.connection.prepare("SELECT * FROM staged WHERE rowid NOT IN joined")?;
        select.query_and_then([], to_row)?.try_for_each(|row| on_row(row?))
    }
}
