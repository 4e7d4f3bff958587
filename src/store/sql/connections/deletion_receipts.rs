//! The confirmation codes of the data deletions that providers have asked for.

use braid_entity::deletion_receipt::{ActiveModel, Entity};
use sea_orm::{EntityTrait, Set};

use crate::domain::{Result, text};
use crate::store::sql::engine::{Reads, Tx};
use crate::support::Timestamp;

impl Reads {
    pub async fn deleted_at(&self, code: &str) -> Result<Option<Timestamp>> {
        if !text::is_identifier(code) {
            return Ok(None);
        }
        Ok(Entity::find_by_id(code).one(&self.db()).await?.map(|row| Timestamp(row.deleted_at)))
    }
}

impl Tx {
    /// Keeps the first time, if the code is already stored.
    pub async fn add_deletion_receipt(&self, code: &str) -> Result<()> {
        let row = ActiveModel { code: Set(code.to_owned()), deleted_at: Set(self.now.0) };
        Entity::insert(row).on_conflict_do_nothing().exec_without_returning(&self.db()).await?;
        Ok(())
    }
}
