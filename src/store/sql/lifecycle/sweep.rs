//! Deletes expired rows a batch at a time, so that no request waits long for the database's writer.

use braid_entity::{event, grant, outbox, session, session_app};
use sea_orm::sea_query::{Expr, IntoCondition, Query};
use sea_orm::{
    ColumnTrait, Condition, ConnectionTrait, EntityTrait, ExprTrait, QueryFilter, QueryOrder,
    QuerySelect, QueryTrait, Select,
};

use super::registry::{DELIVERIES_KEPT, TABLES};
use crate::domain::Result;
use crate::store::sql::engine::Tx;
use crate::support::Timestamp;

const BATCH: u64 = 1000;

/// Returns the condition that a row of `E` has the same user and `sid` as the outer query's row.
fn has_match<E: EntityTrait>(own: [E::Column; 2], outer: [impl ColumnTrait; 2]) -> Expr {
    let same = own
        .into_iter()
        .zip(outer)
        .map(|(own, outer)| own.into_expr().equals(outer.as_column_ref()));
    Expr::exists(
        Query::select()
            .expr(Expr::val(1))
            .from(E::default())
            .cond_where(same.fold(Condition::all(), Condition::add))
            .take(),
    )
}

impl Tx {
    /// Deletes a batch from each table that is registered with an expiry. Returns whether more may
    /// be left.
    async fn delete_expired_rows(&self) -> Result<bool> {
        let mut has_more = false;
        for table in TABLES.iter() {
            let Some(expiry) = &table.expiry else { continue };
            let key = table.primary_key[0];
            let is_due = Expr::col(expiry.column).lt((self.now - expiry.kept_for).0);
            let batch = Query::select()
                .column(key)
                .from(table.name)
                .and_where(is_due.clone())
                .limit(BATCH)
                .take();
            let mut delete = Query::delete();
            delete
                .from_table(table.name)
                .and_where(Expr::col(key).in_subquery(batch))
                .and_where(is_due);
            has_more |= self.db_for_scan().execute(&delete).await?.rows_affected() >= BATCH;
        }
        Ok(has_more)
    }

    /// Deletes the rows in the first batch of `candidates` that match `due`. Returns whether more
    /// may be left.
    async fn clear_among<E: EntityTrait>(
        &self,
        key: E::Column,
        candidates: Select<E>,
        due: Condition,
    ) -> Result<bool> {
        let first = candidates.select_only().column(key).limit(BATCH).into_query();
        let cleared = E::delete_many()
            .filter(key.in_subquery(first))
            .filter(due)
            .exec(&self.db_for_scan())
            .await?;
        Ok(cleared.rows_affected >= BATCH)
    }

    async fn clear<E: EntityTrait>(&self, key: E::Column, due: impl IntoCondition) -> Result<bool> {
        let due = due.into_condition();
        self.clear_among::<E>(key, E::find().filter(due.clone()), due).await
    }

    /// Deletes one batch of each kind of expired row. Returns whether more may be left.
    ///
    /// A session past its absolute lifetime needs no rule of its own: it can no longer be used, so
    /// it becomes idle. An idle session that still has a grant is kept, so that signing out can end
    /// the grant.
    pub async fn sweep(&self, idle_since: Timestamp, events_before: Timestamp) -> Result<bool> {
        let of_grant = [grant::Column::UserKey, grant::Column::Sid];
        let of_session = [session::Column::UserKey, session::Column::Sid];
        let of_app = [session_app::Column::UserKey, session_app::Column::Sid];
        let is_idle = session::Column::LastSeenAt
            .lt(idle_since.0)
            .and(has_match::<grant::Entity>(of_grant, of_session).not());
        let is_orphan = has_match::<session::Entity>(of_session, of_app)
            .or(has_match::<grant::Entity>(of_grant, of_app))
            .not();
        // Event keys are in order of time, so the oldest events are found without an index on the time.
        let oldest = event::Entity::find().order_by_asc(event::Column::Key);
        let delivered_before = (self.now - DELIVERIES_KEPT).0;
        let is_unsent = outbox::Column::Kind
            .starts_with("webhook ")
            .and(outbox::Column::CreatedAt.lt(delivered_before));
        let has_more = [
            self.finalize_old_merges(BATCH).await?,
            self.delete_expired_rows().await?,
            self.clear::<outbox::Entity>(outbox::Column::Key, is_unsent).await?,
            self.clear::<session::Entity>(session::Column::Sid, is_idle).await?,
            self.clear::<session_app::Entity>(session_app::Column::Sid, is_orphan).await?,
            self.clear_among(
                event::Column::Key,
                oldest,
                event::Column::At.lt(events_before.0).into_condition(),
            )
            .await?,
        ];
        Ok(has_more.contains(&true))
    }
}
