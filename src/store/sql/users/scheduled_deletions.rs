//! Accounts whose owners have asked for their deletion, during `accounts.deletion_grace`.

use braid_entity::user::{ActiveModel, Column, Entity};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, QuerySelect, Set};

use crate::domain::audit::Event;
use crate::domain::users::{User, UserKey};
use crate::domain::{Actor, Result};
use crate::store::sql::engine::{Reads, Tx};
use crate::support::Timestamp;

impl Reads {
    pub async fn due_deletions(&self, now: Timestamp, limit: u64) -> Result<Vec<UserKey>> {
        let due = Entity::find()
            .filter(Column::DeleteAt.lte(now.0))
            .filter(Column::MergedInto.is_null())
            .order_by_asc(Column::DeleteAt);
        let keys = due.select_only().column(Column::Key).limit(limit).into_tuple();
        Ok(keys.all(&self.db()).await?.into_iter().map(UserKey).collect())
    }
}

impl Tx {
    /// Does nothing if no deletion is scheduled. The user must be locked.
    pub async fn cancel_deletion(&self, user: &mut User, actor: &Actor) -> Result<()> {
        if user.delete_at.is_some() {
            self.set_delete_at(user, None).await?;
            self.record(Some(user.key), &Event::DeletionCancelled {}, actor).await?;
        }
        Ok(())
    }

    pub async fn set_delete_at(&self, user: &mut User, at: Option<Timestamp>) -> Result<()> {
        user.delete_at = at;
        let columns = ActiveModel { delete_at: Set(at.map(|at| at.0)), ..Default::default() };
        self.update_user(user.key, columns).await
    }
}
