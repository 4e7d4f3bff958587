use std::collections::HashMap;

use braid_entity::identity;
use braid_entity::provider_token::{ActiveModel, Column, Entity, Model};
use sea_orm::{ColumnTrait, Condition, EntityTrait, QueryFilter, QuerySelect, QueryTrait, Set};

use crate::domain::connections::{ProviderTokens, Revocation};
use crate::domain::users::Identity;
use crate::domain::{Error, Result};
use crate::store::sql::engine::{Reads, Tx};
use crate::support::Timestamp;

pub(in crate::store::sql) const PURPOSE: &str = "provider tokens";

/// A provider's tokens as they were read. An update that is given this value does nothing if the
/// tokens have been replaced since.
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
    /// Returns one set of tokens for each OAuth client through which the identity has been used.
    async fn provider_tokens(&self, identity: i64) -> Result<Vec<StoredTokens>> {
        let rows = Entity::find().filter(Column::IdentityKey.eq(identity)).all(&self.db()).await?;
        let open = |row: Model| {
            Some(StoredTokens {
                tokens: self.sealer.open_json(PURPOSE, &row.sealed)?,
                identity,
                sealed: row.sealed,
            })
        };
        Ok(rows.into_iter().filter_map(open).collect())
    }

    /// Returns the tokens of the users with keys from `first` to `last` inclusive, by identity key.
    pub(in crate::store::sql) async fn provider_tokens_between(
        &self,
        first: i64,
        last: i64,
    ) -> Result<HashMap<i64, Vec<ProviderTokens>>> {
        let theirs = identity::Entity::find()
            .select_only()
            .column(identity::Column::Key)
            .filter(identity::Column::UserKey.between(first, last));
        let mut rows = Entity::find()
            .filter(Column::IdentityKey.in_subquery(theirs.into_query()))
            .all(&self.db())
            .await?;
        rows.sort_by(|a, b| a.client_id.cmp(&b.client_id));
        let mut found = HashMap::<_, Vec<_>>::new();
        for row in rows {
            found
                .entry(row.identity_key)
                .or_default()
                .extend(self.sealer.open_json::<ProviderTokens>(PURPOSE, &row.sealed));
        }
        Ok(found)
    }

    pub async fn client_tokens(
        &self,
        identity: i64,
        client_id: &str,
    ) -> Result<Option<StoredTokens>> {
        Ok(self
            .provider_tokens(identity)
            .await?
            .into_iter()
            .find(|stored| stored.tokens.client_id == client_id))
    }
}

impl Tx {
    fn tokens_row(&self, tokens: &ProviderTokens) -> Result<ActiveModel> {
        let sealed = self.sealer.seal_json(PURPOSE, tokens).map_err(Error::Internal)?;
        Ok(ActiveModel { sealed: Set(sealed), leased_until: Set(0), ..Default::default() })
    }

    pub async fn set_provider_tokens(&self, identity: i64, tokens: &ProviderTokens) -> Result<()> {
        Entity::delete_by_id((identity, tokens.client_id.clone())).exec(&self.db()).await?;
        let row = ActiveModel {
            identity_key: Set(identity),
            client_id: Set(tokens.client_id.clone()),
            ..self.tokens_row(tokens)?
        };
        Entity::insert(row).exec_without_returning(&self.db()).await?;
        Ok(())
    }

    /// Reserves the tokens for this node. Returns false if another node holds the lease or has
    /// replaced them.
    pub async fn lease_provider_tokens(
        &self,
        stored: &StoredTokens,
        until: Timestamp,
    ) -> Result<bool> {
        let row = ActiveModel { leased_until: Set(until.0), ..Default::default() };
        let free = Entity::update_many().set(row).filter(Column::LeasedUntil.lte(self.now.0));
        Ok(free.filter(stored.unchanged()).exec(&self.db()).await?.rows_affected > 0)
    }

    /// Replaces the tokens and ends the lease. If `new` is `None`, deletes them.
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
        Entity::delete_many().filter(Column::IdentityKey.eq(identity)).exec(&self.db()).await?;
        Ok(())
    }

    /// Queues the revocation of an identity's provider tokens. Call it before deleting the identity.
    pub(in crate::store::sql) async fn queue_revocation(&self, identity: &Identity) -> Result<()> {
        for StoredTokens { tokens, .. } in self.provider_tokens(identity.key).await? {
            self.queue(&Revocation { identity: identity.upstream.clone(), tokens }).await?;
        }
        Ok(())
    }
}
