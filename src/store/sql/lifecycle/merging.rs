//! Applies each table's [`OnMerge`] rule when accounts are merged, or a merge is undone or made final.

use sea_orm::sea_query::{Expr, Query};
use sea_orm::{Condition, ConnectionTrait, ExprTrait};

use super::registry::TABLES;
use super::table::{OWNER_COLUMN, OnMerge, Table};
use crate::domain::Result;
use crate::domain::users::{MovedRows, UserKey};
use crate::store::sql::engine::Tx;

/// Returns the primary key columns other than the owner. They are cast to text, so that a merge's
/// record can hold keys of any type.
fn key_columns(table: &Table) -> Vec<Expr> {
    let columns = table.primary_key.iter().filter(|column| **column != OWNER_COLUMN);
    columns.map(|column| Expr::col(*column).cast_as("text")).collect()
}

fn is_owned_by(user: UserKey) -> Expr {
    Expr::col(OWNER_COLUMN).eq(user.0)
}

fn tables_that_move() -> impl Iterator<Item = &'static Table> {
    TABLES.iter().filter(|table| table.on_merge() == Some(OnMerge::MoveToWinner))
}

impl Tx {
    async fn row_keys(&self, table: &Table, user: UserKey) -> Result<Vec<Vec<String>>> {
        let columns = key_columns(table);
        let width = columns.len();
        let mut query = Query::select();
        query.exprs(columns).column(OWNER_COLUMN).from(table.name).and_where(is_owned_by(user));
        let mut keys = Vec::new();
        for row in self.db().query_all(&query).await? {
            let values = (0..width).map(|index| row.try_get_by_index(index));
            keys.push(values.collect::<std::result::Result<_, _>>()?);
        }
        Ok(keys)
    }

    /// Moves the rows with these keys, except where `to` already has the same key. Returns the
    /// moved keys.
    async fn move_rows(
        &self,
        table: &Table,
        mut keys: Vec<Vec<String>>,
        from: UserKey,
        to: UserKey,
    ) -> Result<Vec<Vec<String>>> {
        let taken = self.row_keys(table, to).await?;
        keys.retain(|key| !taken.contains(key));
        for key in &keys {
            let same_key =
                key_columns(table).into_iter().zip(key).map(|(column, value)| column.eq(value));
            let this_row = same_key.fold(Condition::all().add(is_owned_by(from)), Condition::add);
            let mut update = Query::update();
            update.table(table.name).value(OWNER_COLUMN, to.0).cond_where(this_row);
            self.db().execute(&update).await?;
        }
        Ok(keys)
    }

    pub async fn move_registered_rows(&self, loser: UserKey, winner: UserKey) -> Result<MovedRows> {
        let mut moved = MovedRows::new();
        for table in tables_that_move() {
            let keys = self.row_keys(table, loser).await?;
            moved.insert(table.name.to_owned(), self.move_rows(table, keys, loser, winner).await?);
        }
        Ok(moved)
    }

    pub async fn return_registered_rows(
        &self,
        winner: UserKey,
        loser: UserKey,
        moved: &MovedRows,
    ) -> Result<()> {
        for table in tables_that_move() {
            let keys = moved.get(table.name).cloned().unwrap_or_default();
            self.move_rows(table, keys, winner, loser).await?;
        }
        Ok(())
    }

    /// Deletes the rows that were kept only so that a merge could be undone.
    pub(in crate::store::sql) async fn delete_rows_left_by_merge(
        &self,
        losers: &[i64],
    ) -> Result<()> {
        let is_left =
            |table: &&Table| table.on_merge().is_some_and(|rule| rule != OnMerge::KeepUnderAlias);
        for table in TABLES.iter().filter(is_left) {
            let mut delete = Query::delete();
            delete
                .from_table(table.name)
                .and_where(Expr::col(OWNER_COLUMN).is_in(losers.iter().copied()));
            self.db().execute(&delete).await?;
        }
        Ok(())
    }
}
