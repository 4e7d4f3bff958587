//! Another system's SQLite file, opened only to read.

use std::path::Path;

use rusqlite::types::ValueRef;
use rusqlite::{Connection, OpenFlags};
use serde_json::Value;

use super::{Each, Table, is_named};
use crate::import::row::{Name, Place, Row};

pub struct Database {
    connection: Connection,
    tables: Vec<String>,
}

fn quoted(table: &str) -> String {
    format!("\"{}\"", table.replace('"', "\"\""))
}

fn to_value(cell: ValueRef<'_>) -> Value {
    match cell {
        ValueRef::Null => Value::Null,
        ValueRef::Integer(number) => number.into(),
        ValueRef::Real(number) => number.into(),
        ValueRef::Text(text) => String::from_utf8_lossy(text).into(),
        // Entity Framework once stored a GUID so.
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

    pub fn read(&self, wanted: Table, each: Each<'_>) -> anyhow::Result<bool> {
        for table in self.tables.iter().filter(|table| is_named(table, wanted.names)) {
            let mut select =
                self.connection.prepare(&format!("SELECT * FROM {}", quoted(table)))?;
            let names: Vec<Name> = select.column_names().map(Name::new).collect();
            if !names.iter().any(|name| name.is_among(wanted.columns)) {
                continue;
            }
            let (mut rows, mut place) =
                (select.query([])?, Place { file: table.as_str().into(), unit: "row", number: 0 });
            while let Some(row) = rows.next()? {
                place.number += 1;
                let cells = (0..).map_while(|at| row.get_ref(at).ok()).map(to_value);
                each(Row::new(place.clone(), names.iter().cloned().zip(cells)))?;
            }
            return Ok(true);
        }
        Ok(false)
    }
}
