//! Disabled users.

use braid_entity::user::{ActiveModel, Column, Entity};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, QuerySelect, Set};

use crate::domain::Result;
use crate::domain::users::{BanTerms, UserKey};
use crate::store::sql::engine::{Reads, Tx};

impl Reads {
    /// Returns users whose rows still say that they are disabled, although their time is up.
    pub async fn ended_bans(&self, limit: u64) -> Result<Vec<UserKey>> {
        let ended = Entity::find()
            .filter(Column::DisabledUntil.lte(self.clock.now().0))
            .filter(Column::MergedInto.is_null())
            .order_by_asc(Column::DisabledUntil);
        let keys = ended.select_only().column(Column::Key).limit(limit).into_tuple();
        Ok(keys.all(&self.db()).await?.into_iter().map(UserKey).collect())
    }
}

impl Tx {
    pub async fn set_disabled(&self, key: UserKey, disabled: bool, terms: &BanTerms) -> Result<()> {
        let columns = ActiveModel {
            disabled: Set(disabled),
            disabled_reason: Set(terms.reason.clone()),
            disabled_until: Set(terms.until.map(|until| until.0)),
            ..Default::default()
        };
        self.update_user(key, columns).await
    }
}
