use std::time::Duration;

use anyhow::anyhow;
use braid_entity::signing_key::{ActiveModel, Column, Entity, Model};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, Set};

use crate::crypto::SigningKey;
use crate::domain::oauth::KeySchedule;
use crate::domain::{Error, Result};
use crate::store::sql::engine::{Reads, Tx, name, parse};
use crate::support::Timestamp;

pub(in crate::store::sql) const PURPOSE: &str = "signing key";

impl Reads {
    /// Sorted by algorithm, and then oldest first.
    pub async fn key_schedules(&self) -> Result<Vec<KeySchedule>> {
        let all = Entity::find().order_by_asc(Column::Algorithm).order_by_asc(Column::Generation);
        let to_schedule = |row: Model| {
            Ok(KeySchedule {
                algorithm: parse("signing_keys.algorithm", &row.algorithm)?,
                kid: row.kid,
                generation: row.generation,
                created_at: Timestamp(row.created_at),
                ready_at: Timestamp(row.ready_at),
                signs_from: row.signs_from.map(Timestamp),
                longest_token: Duration::from_secs(row.longest_token_seconds.unsigned_abs()),
            })
        };
        all.all(&self.db()).await?.into_iter().map(to_schedule).collect()
    }

    pub async fn signing_key(&self, schedule: &KeySchedule) -> Result<SigningKey> {
        let row = Entity::find_by_id(&schedule.kid).one(&self.db()).await?;
        let der = row.and_then(|row| self.sealer.open(PURPOSE, &row.sealed));
        let der =
            der.ok_or_else(|| Error::Internal(anyhow!("cannot open the key {}", schedule.kid)))?;
        SigningKey::from_pkcs8(schedule.algorithm, &der).map_err(Error::Internal)
    }
}

fn seconds(duration: Duration) -> i64 {
    duration.as_secs().try_into().unwrap_or(i64::MAX)
}

impl Tx {
    /// Fails with a conflict if another node has just added a key of the same algorithm and generation.
    pub async fn add_signing_key(&self, key: &SigningKey, schedule: &KeySchedule) -> Result<()> {
        let sealed = key.expose_pkcs8().and_then(|der| self.sealer.seal(PURPOSE, &der));
        let row = ActiveModel {
            kid: Set(schedule.kid.clone()),
            algorithm: Set(name(schedule.algorithm)),
            generation: Set(schedule.generation),
            sealed: Set(sealed.map_err(Error::Internal)?),
            created_at: Set(schedule.created_at.0),
            ready_at: Set(schedule.ready_at.0),
            signs_from: Set(schedule.signs_from.map(|from| from.0)),
            longest_token_seconds: Set(seconds(schedule.longest_token)),
        };
        Entity::insert(row).exec_without_returning(&self.db()).await?;
        Ok(())
    }

    pub async fn activate_key(&self, kid: &str, from: Timestamp) -> Result<()> {
        let row = ActiveModel { signs_from: Set(Some(from.0)), ..Default::default() };
        Entity::update_many().set(row).filter(Column::Kid.eq(kid)).exec(&self.db()).await?;
        Ok(())
    }

    /// Records the longest lifetime of any token that this key signs. The stored value never decreases.
    pub async fn raise_longest_token(&self, kid: &str, lifetime: Duration) -> Result<()> {
        let row =
            ActiveModel { longest_token_seconds: Set(seconds(lifetime)), ..Default::default() };
        let shorter = Column::LongestTokenSeconds.lt(seconds(lifetime));
        Entity::update_many()
            .set(row)
            .filter(Column::Kid.eq(kid))
            .filter(shorter)
            .exec(&self.db())
            .await?;
        Ok(())
    }

    pub async fn remove_signing_key(&self, kid: &str) -> Result<()> {
        Entity::delete_by_id(kid).exec(&self.db()).await?;
        Ok(())
    }

    /// Deletes the key, unless it is sealed with the previous master secret. Such a key is kept as
    /// the sign that resealing has not finished.
    pub async fn remove_retired_signing_key(&self, kid: &str) -> Result<()> {
        let row = Entity::find_by_id(kid).one(&self.db()).await?;
        if row.is_some_and(|row| row.sealed.starts_with(&self.sealer.prefix())) {
            self.remove_signing_key(kid).await?;
        }
        Ok(())
    }
}
