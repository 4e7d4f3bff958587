//! What a reading must remember, in a temporary database, so that memory does not grow with the export.

use std::hash::{BuildHasher, RandomState};

use anyhow::ensure;
use rusqlite::config::DbConfig;
use rusqlite::{Connection, OptionalExtension, params};

use super::limits::MAX_ROW_BYTES;
use super::row::{Place, Row, Unit};
use crate::domain::user::Unique;

/// SQLite deletes the file when it closes, and even after a kill.
pub struct Scratch {
    connection: Connection,
    /// 64 bits stand for each unique thing. Among ten million, two collide once in 400,000 imports, and are
    /// then reported as a clash.
    hasher: RandomState,
}

const SCHEMA: &str = "
    PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -16000;
    CREATE TABLE held (thing INTEGER PRIMARY KEY, number INTEGER, file INTEGER);
    CREATE TABLE aside (owner INTEGER, kind TEXT, file TEXT, is_line INTEGER, number INTEGER, fields TEXT);
    CREATE INDEX by_owner ON aside (owner);
    CREATE TABLE taken (row INTEGER PRIMARY KEY);
    BEGIN";

fn to_row(found: &rusqlite::Row<'_>) -> anyhow::Result<Row> {
    let place = Place {
        file: found.get::<_, String>("file")?.into(),
        unit: if found.get("is_line")? { Unit::Line } else { Unit::Row },
        number: found.get::<_, i64>("number")?.unsigned_abs(),
    };
    Ok(Row::from_json(place, found.get::<_, String>("fields")?.parse()?))
}

impl Scratch {
    pub fn new() -> anyhow::Result<Self> {
        let connection = Connection::open("")?;
        // Or else a statement is compiled again for each value that is bound to it.
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true)?;
        connection.execute_batch(SCHEMA)?;
        Ok(Self { connection, hasher: RandomState::new() })
    }

    fn digest(&self, thing: impl std::hash::Hash) -> i64 {
        self.hasher.hash_one(thing).cast_signed()
    }

    /// SQL Server matches a GUID in any letter case.
    fn owner(&self, id: &str) -> i64 {
        uuid::Uuid::try_parse(id).map_or_else(|_| self.digest(id), |guid| self.digest(guid))
    }

    /// The number of the row that has it, and of that row's file.
    pub fn holder(&self, thing: &Unique) -> anyhow::Result<Option<(i64, u32)>> {
        let mut select =
            self.connection.prepare_cached("SELECT number, file FROM held WHERE thing = ?")?;
        Ok(select
            .query_row([self.digest(thing)], |row| Ok((row.get(0)?, row.get(1)?)))
            .optional()?)
    }

    pub fn hold(&self, thing: &Unique, number: u64, file: u32) -> anyhow::Result<()> {
        let mut insert =
            self.connection.prepare_cached("INSERT OR IGNORE INTO held VALUES (?, ?, ?)")?;
        Ok(insert.execute(params![self.digest(thing), number.cast_signed(), file]).map(drop)?)
    }

    /// Keeps a row of another table until its owner's turn.
    pub fn set_aside(&self, owner: &str, kind: &str, row: &Row) -> anyhow::Result<()> {
        let (place, fields) = (&row.place, serde_json::to_string(&row.to_json())?);
        let owner = self.owner(owner);
        let mut insert =
            self.connection.prepare_cached("INSERT INTO aside VALUES (?, ?, ?, ?, ?, ?)")?;
        Ok(insert
            .execute(params![
                owner,
                kind,
                &*place.file,
                place.unit == Unit::Line,
                place.number.cast_signed(),
                fields
            ])
            .map(drop)?)
    }

    /// Each with its kind, in the order in which they were set aside.
    pub fn take(&self, id: &str) -> anyhow::Result<Vec<(String, Row)>> {
        let owner = self.owner(id);
        let mut bytes = 0;
        let mut select = self
            .connection
            .prepare_cached("SELECT rowid, * FROM aside WHERE owner = ? ORDER BY rowid")?;
        let mut mark = self.connection.prepare_cached("INSERT OR IGNORE INTO taken VALUES (?)")?;
        let rows = select.query_and_then([owner], |found| {
            bytes += found.get_ref("fields")?.as_bytes()?.len();
            ensure!(
                bytes <= MAX_ROW_BYTES,
                "the rows that other tables have for the user {id} are over 1 MiB together"
            );
            mark.execute([found.get::<_, i64>(0)?])?;
            Ok((found.get("kind")?, to_row(found)?))
        });
        rows?.collect()
    }

    /// Those whose owner never came.
    pub fn each_untaken(
        &self,
        mut each: impl FnMut(Row) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        let mut select = self.connection.prepare("SELECT * FROM aside WHERE rowid NOT IN taken")?;
        select.query_and_then([], to_row)?.try_for_each(|row| each(row?))
    }
}
