//! Exports and imports the tables that are registered with [`Export::Rows`](super::table::Export::Rows).

use std::collections::BTreeMap;

use sea_orm::sea_query::{Expr, InsertStatement, Order, Query};
use sea_orm::{ConnectionTrait, ExprTrait};

use super::registry::TABLES;
use super::table::OWNER_COLUMN;
use crate::domain::users::{TableRows, UserKey};
use crate::domain::{Error, Result};
use crate::store::sql::engine::{Reads, Tx};

fn inserts(user: UserKey, tables: &TableRows) -> std::result::Result<Vec<InsertStatement>, String> {
    let mut inserts = Vec::new();
    for (name, rows) in tables {
        let table = TABLES.iter().find(|table| table.name == name);
        let codec = table.and_then(|table| table.row_codec());
        let codec = codec.ok_or_else(|| format!("this Braid does not know the table {name}"))?;
        for row in rows {
            let insert = (codec.to_insert)(user.0, row);
            inserts.push(insert.map_err(|error| format!("a row of {name} is not valid: {error}"))?);
        }
    }
    Ok(inserts)
}

/// Checks that the rows can be imported, so that an import can reject one user instead of failing
/// the whole batch.
pub fn check_registered_rows(tables: &TableRows) -> std::result::Result<(), String> {
    inserts(UserKey(0), tables).map(drop)
}

impl Reads {
    /// Returns the rows of the users from `first` to `last` inclusive. Users with no such rows are
    /// left out.
    pub async fn export_registered_rows(
        &self,
        first: UserKey,
        last: UserKey,
    ) -> Result<BTreeMap<UserKey, TableRows>> {
        let mut by_user = BTreeMap::<UserKey, TableRows>::new();
        for table in TABLES.iter() {
            let Some(codec) = table.row_codec() else { continue };
            let mut query = Query::select();
            query
                .columns(codec.columns.iter().copied())
                .from(table.name)
                .and_where(Expr::col(OWNER_COLUMN).between(first.0, last.0))
                .order_by_columns(table.primary_key.iter().map(|column| (*column, Order::Asc)));
            for row in self.db().query_all(&query).await? {
                let tables = by_user.entry(UserKey(row.try_get("", OWNER_COLUMN)?)).or_default();
                tables.entry(table.name.to_owned()).or_default().push((codec.to_json)(&row)?);
            }
        }
        Ok(by_user)
    }
}

impl Tx {
    pub(in crate::store::sql) async fn import_registered_rows(
        &self,
        user: UserKey,
        tables: &TableRows,
    ) -> Result<()> {
        let inserts =
            inserts(user, tables).map_err(|cause| Error::internal(anyhow::Error::msg(cause)))?;
        for insert in &inserts {
            self.db().execute(insert).await?;
        }
        Ok(())
    }
}
