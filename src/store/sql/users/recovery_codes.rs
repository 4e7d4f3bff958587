use braid_entity::recovery_code::{ActiveModel, Column, Entity};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, Set};

use crate::crypto::{hash_recovery_code, is_recovery_code};
use crate::domain::Result;
use crate::domain::users::UserKey;
use crate::store::sql::engine::{Reads, Tx};
use crate::support::Secret;

impl Reads {
    pub async fn recovery_hashes(&self, user: UserKey) -> Result<Vec<String>> {
        let rows = Entity::find().filter(Column::UserKey.eq(user.0)).all(&self.db()).await?;
        Ok(rows.into_iter().map(|row| row.hash).collect())
    }
}

impl Tx {
    /// Replaces all earlier ones.
    pub async fn set_recovery_codes(&self, user: UserKey, codes: &[Secret]) -> Result<()> {
        Entity::delete_many().filter(Column::UserKey.eq(user.0)).exec(&self.db()).await?;
        let row = |code| ActiveModel { hash: Set(hash_recovery_code(code)), user_key: Set(user.0) };
        Entity::insert_many(codes.iter().map(row)).exec_without_returning(&self.db()).await?;
        Ok(())
    }

    /// Returns whether `typed` was one of the user's unused codes.
    pub async fn consume_recovery_code(&self, user: UserKey, typed: &str) -> Result<bool> {
        let hashes = self.recovery_hashes(user).await?;
        let Some(hash) = hashes.iter().find(|hash| is_recovery_code(typed, hash)) else {
            return Ok(false);
        };
        let delete = Entity::delete_many().filter(Column::Hash.eq(hash));
        Ok(delete.exec(&self.db()).await?.rows_affected > 0)
    }
}
