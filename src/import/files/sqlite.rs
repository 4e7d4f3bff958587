//! Another system's SQLite file, opened only to read.

use std::path::Path;

use anyhow::ensure;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, OpenFlags};
use serde_json::Value;

use super::table::{RowHandler, Table, is_named};
use crate::import::limits::MAX_ROW_BYTES;
use crate::import::row::{ColumnName, Location, Row, Unit};

pub struct Database {
    connection: Connection,
    tables: Vec<String>,
}

fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// Braid reads no blob longer than a GUID. A large one, such as a picture, is not loaded.
fn without_large_blob(column: &str) -> String {
    let column = quoted(column);
    format!("iif(typeof({column}) = 'blob' AND length({column}) > 1024, x'00', {column})")
}

fn to_value(cell: ValueRef<'_>) -> Value {
    match cell {
        ValueRef::Null => Value::Null,
        ValueRef::Integer(number) => number.into(),
        ValueRef::Real(number) => number.into(),
        ValueRef::Text(text) => String::from_utf8_lossy(text).into(),
        // Older versions of Entity Framework store a GUID as a little-endian blob.
        ValueRef::Blob(bytes) => uuid::Uuid::from_slice_le(bytes)
            .map_or_else(|_| hex::encode(bytes), |id| id.to_string())
            .into(),
    }
}

impl Database {
    pub fn open(path: &Path) -> anyhow::Result<Self> {
        let connection = Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_ONLY)?;
        // One transaction, so that the tables agree even while their app runs.
        connection.execute_batch("BEGIN")?;
        let mut names = connection.prepare(
            "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite_%'
             ORDER BY length(name)",
        )?;
        let tables = names.query_map([], |row| row.get(0))?.collect::<Result<_, _>>()?;
        drop(names);
        Ok(Self { connection, tables })
    }

    pub fn filled_tables(&self) -> anyhow::Result<Vec<String>> {
        let mut filled = Vec::new();
        for table in &self.tables {
            if self.connection.prepare(&format!("SELECT 1 FROM {}", quoted(table)))?.exists([])? {
                filled.push(table.clone());
            }
        }
        Ok(filled)
    }

    /// Leaves out generated columns, which could compute a value of any size.
    fn columns(&self, table: &str) -> anyhow::Result<Vec<String>> {
        let mut select = self.connection.prepare("SELECT name FROM pragma_table_info(?)")?;
        Ok(select.query_map([table], |row| row.get(0))?.collect::<Result<_, _>>()?)
    }

    /// `octet_length` gives a cell's size without loading it.
    fn check_row_sizes(&self, table: &str, columns: &[String]) -> anyhow::Result<()> {
        let size = |column: &String| {
            format!("iif(typeof({0}) = 'text', octet_length({0}), 0)", quoted(column))
        };
        let sizes: Vec<_> = columns.iter().map(size).collect();
        let too_large = format!(
            "SELECT 1 FROM {} WHERE {} > {MAX_ROW_BYTES}",
            quoted(table),
            sizes.join(" + ")
        );
        ensure!(
            !self.connection.prepare(&too_large)?.exists([])?,
            "a row of {table} has over 1 MiB of text"
        );
        Ok(())
    }

    pub fn read(&self, wanted: Table, on_row: RowHandler<'_>) -> anyhow::Result<bool> {
        for table in self.tables.iter().filter(|table| is_named(table, wanted.names)) {
            let columns = self.columns(table)?;
            let names: Vec<ColumnName> =
                columns.iter().map(|column| ColumnName::new(column)).collect();
            if !names.iter().any(|name| name.is_one_of(wanted.columns)) {
                continue;
            }
            self.check_row_sizes(table, &columns)?;
            let cells: Vec<_> = columns.iter().map(|column| without_large_blob(column)).collect();
            let mut select = self.connection.prepare(&format!(
                "SELECT {} FROM {}",
                cells.join(", "),
                quoted(table)
            ))?;
            let mut rows = select.query([])?;
            let mut place = Location { file: table.as_str().into(), unit: Unit::Row, number: 0 };
            while let Some(row) = rows.next()? {
                place.number += 1;
                let cells = (0..).map_while(|at| row.get_ref(at).ok()).map(to_value);
                on_row(Row::new(place.clone(), names.iter().cloned().zip(cells)))?;
            }
            return Ok(true);
        }
        Ok(false)
    }
}
