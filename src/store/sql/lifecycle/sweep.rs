//! Clearing away what has expired, a batch at a time, so that no request waits long for the writer.

use std::time::Duration;

use braid_entity::{
    delivery, event, grant, guess_count, help_request, mail_link, opaque_token, outbox,
    revoked_token, session, session_app, setup_link, trusted_browser,
};
use sea_orm::sea_query::{Expr, IntoCondition, Query};
use sea_orm::{
    ColumnTrait, Condition, EntityTrait, ExprTrait, QueryFilter, QueryOrder, QuerySelect,
    QueryTrait, Select,
};

use crate::domain::Result;
use crate::domain::signin::KEPT_FOR;
use crate::store::sql::engine::Tx;
use crate::support::Timestamp;

const BATCH: u64 = 1000;
/// Far longer than a code lives, so that none can make its grant a second time.
const GRANTS_KEPT: Duration = Duration::from_secs(3600);

/// And messages for a webhook that has left the settings.
const DELIVERIES_KEPT: Duration = Duration::from_secs(30 * 24 * 3600);

/// Whether a row of `E` has the same user and `sid` as the outer row.
fn has_twin<E: EntityTrait>(own: [E::Column; 2], outer: [impl ColumnTrait; 2]) -> Expr {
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
    /// Deletes those of the first `candidates` that meet `due`, and says whether there may be more.
    async fn clear_among<E: EntityTrait>(
        &self,
        key: E::Column,
        candidates: Select<E>,
        due: Condition,
    ) -> Result<bool> {
        let first = candidates.select_only().column(key).limit(BATCH).into_query();
        let cleared =
            E::delete_many().filter(key.in_subquery(first)).filter(due).exec(&self.db()).await?;
        Ok(cleared.rows_affected >= BATCH)
    }

    async fn clear<E: EntityTrait>(&self, key: E::Column, due: impl IntoCondition) -> Result<bool> {
        let due = due.into_condition();
        self.clear_among::<E>(key, E::find().filter(due.clone()), due).await
    }

    /// Says whether there may be more. A session that is past its absolute limit is no longer used, and so
    /// becomes idle too. One that still has a grant stays, so that signing out can end that.
    pub async fn sweep(&self, idle_since: Timestamp, events_before: Timestamp) -> Result<bool> {
        let (now, of_grant) = (self.now.0, [grant::Column::UserKey, grant::Column::Sid]);
        let (of_session, of_app) = (
            [session::Column::UserKey, session::Column::Sid],
            [session_app::Column::UserKey, session_app::Column::Sid],
        );
        let is_idle = session::Column::LastSeenAt
            .lt(idle_since.0)
            .and(has_twin::<grant::Entity>(of_grant, of_session).not());
        let is_orphan = has_twin::<session::Entity>(of_session, of_app)
            .or(has_twin::<grant::Entity>(of_grant, of_app))
            .not();
        // Events are in order of time, so the oldest are found without an index of their own.
        let oldest = event::Entity::find().order_by_asc(event::Column::Key);
        let delivered_before = (self.now - DELIVERIES_KEPT).0;
        let is_unsent = outbox::Column::Kind
            .starts_with("webhook ")
            .and(outbox::Column::CreatedAt.lt(delivered_before));
        let has_more = [
            self.forget_old_merges(BATCH).await?,
            self.clear::<help_request::Entity>(
                help_request::Column::Key,
                help_request::Column::CreatedAt.lt((self.now - KEPT_FOR).0),
            )
            .await?,
            self.clear::<setup_link::Entity>(
                setup_link::Column::TokenHash,
                setup_link::Column::ExpiresAt.lt(now),
            )
            .await?,
            self.clear::<delivery::Entity>(
                delivery::Column::Key,
                delivery::Column::QueuedAt.lt(delivered_before),
            )
            .await?,
            self.clear::<guess_count::Entity>(
                guess_count::Column::Key,
                guess_count::Column::ExpiresAt.lt(now),
            )
            .await?,
            self.clear::<outbox::Entity>(outbox::Column::Key, is_unsent).await?,
            self.clear::<grant::Entity>(
                grant::Column::Id,
                grant::Column::ExpiresAt.lt((self.now - GRANTS_KEPT).0),
            )
            .await?,
            self.clear::<session::Entity>(session::Column::Sid, is_idle).await?,
            self.clear::<session_app::Entity>(session_app::Column::Sid, is_orphan).await?,
            self.clear::<opaque_token::Entity>(
                opaque_token::Column::TokenHash,
                opaque_token::Column::ExpiresAt.lt(now),
            )
            .await?,
            self.clear::<revoked_token::Entity>(
                revoked_token::Column::JtiHash,
                revoked_token::Column::ExpiresAt.lt(now),
            )
            .await?,
            self.clear::<mail_link::Entity>(
                mail_link::Column::TokenHash,
                mail_link::Column::ExpiresAt.lt(now),
            )
            .await?,
            self.clear::<trusted_browser::Entity>(
                trusted_browser::Column::Key,
                trusted_browser::Column::ExpiresAt.lt(now),
            )
            .await?,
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
