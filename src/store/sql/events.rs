use braid_entity::event::{ActiveModel, Column, Entity};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, QuerySelect, Set};

use super::{Reads, Tx, name, to_json};
use crate::domain::{Client, Event, PastEvent, Result, UserKey};
use crate::support::Timestamp;

impl Reads {
    /// Newest first.
    pub async fn events(&self, user: UserKey, limit: u64) -> Result<Vec<PastEvent>> {
        let theirs = Entity::find().filter(Column::UserKey.eq(user.0)).order_by_desc(Column::Key);
        let rows = theirs.limit(limit).all(&self.db()).await?.into_iter();
        Ok(rows
            .map(|row| PastEvent {
                at: Timestamp(row.at),
                kind: row.kind,
                detail: row.detail,
                ip: row.ip,
            })
            .collect())
    }
}

impl Tx {
    pub(super) async fn remove_events(&self, user: UserKey) -> Result<()> {
        Entity::delete_many().filter(Column::UserKey.eq(user.0)).exec(&self.db()).await?;
        Ok(())
    }

    /// The user's events that hold the id by which this provider knows them.
    pub async fn remove_events_about(&self, user: UserKey, subject: &str) -> Result<()> {
        let of_links = Entity::find()
            .filter(Column::UserKey.eq(user.0))
            .filter(Column::Kind.starts_with("identity."));
        let mut rows = of_links.all(&self.db()).await?;
        rows.retain(|row| row.detail["subject"] == subject);
        Entity::delete_many()
            .filter(Column::Key.is_in(rows.iter().map(|row| row.key)))
            .exec(&self.db())
            .await?;
        Ok(())
    }

    pub async fn record(
        &self,
        user: Option<UserKey>,
        event: &Event,
        client: &Client,
    ) -> Result<()> {
        let row = ActiveModel {
            at: Set(self.now.0),
            kind: Set(name(event)),
            user_key: Set(user.map(|key| key.0)),
            detail: Set(to_json(event)?),
            ip: Set(client.ip.map(|ip| ip.to_string())),
            ..Default::default()
        };
        Entity::insert(row).exec_without_returning(&self.db()).await?;
        Ok(())
    }
}
