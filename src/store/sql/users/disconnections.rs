//! The providers that have been removed from an account, and so are not linked to it again unasked.

use braid_entity::disconnection::{ActiveModel, Column, Entity};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, Set};

use crate::domain::Result;
use crate::domain::user::{User, UserKey};
use crate::store::sql::engine::{Reads, Tx};

impl Reads {
    /// With those of the accounts that were merged into this one.
    pub async fn disconnections(&self, user: &User) -> Result<Vec<String>> {
        let users =
            if user.has_aliases { self.with_merged(user.key).await? } else { vec![user.key] };
        let theirs = Entity::find().filter(Column::UserKey.is_in(users.iter().map(|key| key.0)));
        Ok(theirs.all(&self.db()).await?.into_iter().map(|row| row.provider).collect())
    }
}

impl Tx {
    pub async fn add_disconnection(&self, user: UserKey, authority: &str) -> Result<()> {
        let row = ActiveModel { user_key: Set(user.0), provider: Set(authority.to_owned()) };
        Entity::insert(row).on_conflict_do_nothing().exec_without_returning(&self.db()).await?;
        Ok(())
    }
}
