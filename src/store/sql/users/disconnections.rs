//! The providers that have been disconnected from an account. Braid does not link them to it again
//! automatically.

use braid_entity::disconnection::{ActiveModel, Column, Entity};
use sea_orm::sea_query::OnConflict;
use sea_orm::{EntityTrait, Set};

use crate::domain::Result;
use crate::domain::users::UserKey;
use crate::store::sql::engine::Tx;

impl Tx {
    pub async fn add_disconnection(&self, user: UserKey, authority: &str) -> Result<()> {
        let row = ActiveModel {
            user_key: Set(user.0),
            provider: Set(authority.to_owned()),
            disconnected_at: Set(self.now.0),
        };
        let mut or_update = OnConflict::columns([Column::UserKey, Column::Provider]);
        or_update.update_column(Column::DisconnectedAt);
        Entity::insert(row).on_conflict(or_update).exec_without_returning(&self.db()).await?;
        Ok(())
    }
}
