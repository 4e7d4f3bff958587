//! Registrations whose email is not confirmed yet: their deadline, and the username that they requested.

use braid_entity::mail_link;
use braid_entity::user::{ActiveModel, Column, Entity};
use sea_orm::sea_query::Expr;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QuerySelect, Set};

use crate::domain::Result;
use crate::domain::users::{User, UserKey};
use crate::store::sql::engine::{Reads, Tx};
use crate::support::Timestamp;

/// Written without parameters, or SQLite would not use the partial index that has this condition.
fn is_unused_registration() -> Expr {
    Expr::cust("origin = 'registration' AND last_sign_in_at IS NULL")
}

impl Reads {
    pub async fn overdue_registrations(&self, now: Timestamp, limit: u64) -> Result<Vec<UserKey>> {
        let overdue = Entity::find()
            .filter(is_unused_registration())
            .filter(Column::ConfirmBy.lt(now.0))
            .filter(Column::MergedInto.is_null());
        let keys = overdue.select_only().column(Column::Key).limit(limit).into_tuple();
        Ok(keys.all(&self.db()).await?.into_iter().map(UserKey).collect())
    }

    pub async fn has_live_mail_link(&self, user: UserKey, now: Timestamp) -> Result<bool> {
        let live = mail_link::Entity::find()
            .filter(mail_link::Column::UserKey.eq(user.0))
            .filter(mail_link::Column::ExpiresAt.gt(now.0));
        Ok(live.one(&self.db()).await?.is_some())
    }
}

impl Tx {
    pub async fn set_confirmation_deadline(&self, user: UserKey, by: Timestamp) -> Result<()> {
        let columns = ActiveModel { confirm_by: Set(Some(by.0)), ..Default::default() };
        self.update_user(user, columns).await
    }

    /// Sets a deadline on unused registrations that have none, because they were imported or were
    /// made while confirmation was not required.
    pub async fn set_missing_confirmation_deadlines(&self, by: Timestamp) -> Result<()> {
        Entity::update_many()
            .col_expr(Column::ConfirmBy, Expr::value(by.0))
            .filter(is_unused_registration())
            .filter(Column::ConfirmBy.is_null())
            .exec(&self.db())
            .await?;
        Ok(())
    }

    pub async fn set_requested_username(
        &self,
        user: &mut User,
        username: Option<String>,
    ) -> Result<()> {
        user.requested_username = username.clone();
        let columns = ActiveModel { requested_username: Set(username), ..Default::default() };
        self.update_user(user.key, columns).await
    }
}
