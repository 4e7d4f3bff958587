//! The single-use links that create the first admin.

use braid_entity::setup_link::{ActiveModel, Entity};
use sea_orm::{EntityTrait, Set};

use crate::crypto::fingerprint;
use crate::domain::Result;
use crate::store::sql::engine::{Reads, Tx};
use crate::support::{Secret, Timestamp};

impl Reads {
    pub async fn is_setup_link(&self, token: &Secret, now: Timestamp) -> Result<bool> {
        let row = Entity::find_by_id(fingerprint(token.expose())).one(&self.db()).await?;
        Ok(row.is_some_and(|row| now.0 < row.expires_at))
    }
}

impl Tx {
    pub async fn add_setup_link(&self, token: &Secret, expires: Timestamp) -> Result<()> {
        let row = ActiveModel {
            token_hash: Set(fingerprint(token.expose())),
            expires_at: Set(expires.0),
        };
        Entity::insert(row).exec_without_returning(&self.db()).await?;
        Ok(())
    }

    pub async fn remove_setup_links(&self) -> Result<()> {
        Ok(Entity::delete_many().exec(&self.db()).await.map(drop)?)
    }

    /// Deletes all setup links, so that two links cannot create two admins. Returns whether `token`
    /// was an unexpired one.
    pub async fn consume_setup_link(&self, token: &Secret) -> Result<bool> {
        let rows = Entity::delete_many().exec_with_returning(&self.db()).await?;
        let hash = fingerprint(token.expose());
        Ok(rows.iter().any(|row| row.token_hash == hash && self.now.0 < row.expires_at))
    }
}
