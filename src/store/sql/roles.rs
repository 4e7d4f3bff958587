//! Roles and custom claims.

use std::collections::BTreeMap;

use braid_entity::{claim, role};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, Set};
use serde_json::Value;

use super::{Reads, Tx, name};
use crate::domain::{Entitlements, Result, Source, UserKey};

impl Reads {
    /// Sorted here, since the two databases collate differently.
    pub async fn roles(&self, user: UserKey) -> Result<Vec<String>> {
        let rows =
            role::Entity::find().filter(role::Column::UserKey.eq(user.0)).all(&self.db()).await?;
        let mut roles: Vec<String> = rows.into_iter().map(|row| row.name).collect();
        roles.sort();
        Ok(roles)
    }

    pub async fn claims(&self, user: UserKey) -> Result<BTreeMap<String, Value>> {
        let rows =
            claim::Entity::find().filter(claim::Column::UserKey.eq(user.0)).all(&self.db()).await?;
        Ok(rows.into_iter().map(|row| (row.name, row.value)).collect())
    }
}

impl Tx {
    /// A role that the user already has keeps its source.
    pub async fn add_roles(&self, user: UserKey, roles: &[String], source: Source) -> Result<()> {
        for role in roles {
            let row = role::ActiveModel {
                user_key: Set(user.0),
                name: Set(role.clone()),
                source: Set(name(source)),
            };
            role::Entity::insert(row)
                .on_conflict_do_nothing()
                .exec_without_returning(&self.db())
                .await?;
        }
        Ok(())
    }

    /// Those from any other source stay as they are.
    pub(super) async fn replace_from_providers(
        &self,
        user: UserKey,
        all: &Entitlements,
    ) -> Result<()> {
        let source = name(Source::Provider);
        let roles = role::Entity::delete_many().filter(role::Column::UserKey.eq(user.0));
        roles.filter(role::Column::Source.eq(&source)).exec(&self.db()).await?;
        let claims = claim::Entity::delete_many().filter(claim::Column::UserKey.eq(user.0));
        claims.filter(claim::Column::Source.eq(&source)).exec(&self.db()).await?;
        let own = self.claims(user).await?;
        for (name, value) in all
            .claims
            .iter()
            .filter(|(name, _)| !own.keys().any(|own| own.eq_ignore_ascii_case(name)))
        {
            self.add_claim(user, name, value, Source::Provider).await?;
        }
        self.add_roles(user, &all.roles, Source::Provider).await
    }

    pub async fn add_claim(
        &self,
        user: UserKey,
        claim: &str,
        value: &Value,
        source: Source,
    ) -> Result<()> {
        let row = claim::ActiveModel {
            user_key: Set(user.0),
            name: Set(claim.to_owned()),
            value: Set(value.clone()),
            source: Set(name(source)),
        };
        claim::Entity::insert(row).exec_without_returning(&self.db()).await?;
        Ok(())
    }
}
