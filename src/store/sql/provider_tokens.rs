use braid_entity::provider_token::{ActiveModel, Column, Entity};
use sea_orm::{ColumnTrait, Condition, EntityTrait, QueryFilter, Set};

use super::{Reads, Tx};
use crate::domain::{Error, Identity, ProviderTokens, Result, Revocation};
use crate::support::Timestamp;

const PURPOSE: &str = "provider tokens";

/// As they were read. A change made through this does nothing if they have been replaced since.
pub struct StoredTokens {
    pub tokens: ProviderTokens,
    identity: i64,
    sealed: String,
}

impl StoredTokens {
    fn unchanged(&self) -> Condition {
        Condition::all()
            .add(Column::IdentityKey.eq(self.identity))
            .add(Column::Sealed.eq(&self.sealed))
    }
}

impl Reads {
    pub async fn provider_tokens(&self, identity: i64) -> Result<Option<StoredTokens>> {
        let row = Entity::find_by_id(identity).one(&self.db()).await?;
        Ok(row.and_then(|row| {
            Some(StoredTokens {
                tokens: self.sealer.open_json(PURPOSE, &row.sealed)?,
                identity,
                sealed: row.sealed,
            })
        }))
    }
}

impl Tx {
    fn tokens_row(&self, tokens: &ProviderTokens) -> Result<ActiveModel> {
        let sealed = self.sealer.seal_json(PURPOSE, tokens).map_err(Error::Internal)?;
        Ok(ActiveModel { sealed: Set(sealed), leased_until: Set(0), ..Default::default() })
    }

    pub async fn set_provider_tokens(&self, identity: i64, tokens: &ProviderTokens) -> Result<()> {
        self.remove_provider_tokens(identity).await?;
        let row = ActiveModel { identity_key: Set(identity), ..self.tokens_row(tokens)? };
        Entity::insert(row).exec_without_returning(&self.db()).await?;
        Ok(())
    }

    /// False while another node holds them.
    pub async fn lease_provider_tokens(
        &self,
        stored: &StoredTokens,
        until: Timestamp,
    ) -> Result<bool> {
        let row = ActiveModel { leased_until: Set(until.0), ..Default::default() };
        let free = Entity::update_many().set(row).filter(Column::LeasedUntil.lte(self.now.0));
        Ok(free.filter(stored.unchanged()).exec(&self.db()).await?.rows_affected > 0)
    }

    /// It ends the lease too. With `None`, they go.
    pub async fn replace_provider_tokens(
        &self,
        stored: &StoredTokens,
        new: Option<&ProviderTokens>,
    ) -> Result<()> {
        if let Some(new) = new {
            let update = Entity::update_many().set(self.tokens_row(new)?);
            update.filter(stored.unchanged()).exec(&self.db()).await?;
        } else {
            Entity::delete_many().filter(stored.unchanged()).exec(&self.db()).await?;
        }
        Ok(())
    }

    pub async fn remove_provider_tokens(&self, identity: i64) -> Result<()> {
        Entity::delete_by_id(identity).exec(&self.db()).await?;
        Ok(())
    }

    /// For an identity that is about to go.
    pub(super) async fn queue_revocation(&self, identity: &Identity) -> Result<()> {
        match self.provider_tokens(identity.key).await? {
            Some(StoredTokens { tokens, .. }) => {
                self.queue(&Revocation { identity: identity.at.clone(), tokens }).await
            }
            None => Ok(()),
        }
    }
}
