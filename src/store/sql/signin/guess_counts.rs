//! Counts attempts to guess short codes. The counts are in SQL because the state store evicts
//! entries when it is full.

use std::time::Duration;

use braid_entity::guess_count::{ActiveModel, Column, Entity, Model};
use sea_orm::sea_query::{Expr, OnConflict};
use sea_orm::{ColumnTrait, EntityTrait, ExprTrait, QueryFilter, Set};

use crate::domain::Result;
use crate::store::sql::engine::{Reads, Tx};
use crate::store::state::Count;
use crate::support::Timestamp;

fn to_count(row: &Model, now: Timestamp) -> Count {
    Count { total: row.total.unsigned_abs(), resets_in: Timestamp(row.expires_at).since(now) }
}

impl Reads {
    /// Returns the attempts in the window that is open at `now`, if there is one.
    pub async fn guess_count(&self, key: &str, now: Timestamp) -> Result<Option<Count>> {
        let open = Entity::find_by_id(key).filter(Column::ExpiresAt.gt(now.0));
        Ok(open.one(&self.db()).await?.map(|row| to_count(&row, now)))
    }
}

impl Tx {
    /// Counts one attempt, in a fixed window that starts at the first attempt.
    pub async fn count_guess(&self, key: &str, window: Duration) -> Result<Count> {
        let closed = Entity::delete_by_id(key).filter(Column::ExpiresAt.lte(self.now.0));
        closed.exec(&self.db()).await?;
        let first = ActiveModel {
            key: Set(key.to_owned()),
            total: Set(1),
            expires_at: Set((self.now + window).0),
        };
        let mut or_one_more = OnConflict::column(Column::Key);
        or_one_more.value(Column::Total, Expr::col((Entity, Column::Total)).add(1));
        let row =
            Entity::insert(first).on_conflict(or_one_more).exec_with_returning(&self.db()).await?;
        Ok(to_count(&row, self.now))
    }

    pub async fn reset_guess_counts(&self, keys: &[String]) -> Result<()> {
        Entity::delete_many().filter(Column::Key.is_in(keys)).exec(&self.db()).await?;
        Ok(())
    }
}
