use braid_entity::consent::{ActiveModel, Column, Entity};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, Set};

use crate::domain::Result;
use crate::domain::oauth::Consent;
use crate::domain::users::UserKey;
use crate::store::sql::engine::{Reads, Tx, from_json, to_json};
use crate::support::Timestamp;

impl Reads {
    /// Newest first.
    pub async fn consents(&self, user: UserKey) -> Result<Vec<Consent>> {
        let theirs =
            Entity::find().filter(Column::UserKey.eq(user.0)).order_by_desc(Column::GivenAt);
        let rows = theirs.all(&self.db()).await?.into_iter();
        rows.map(|row| {
            Ok(Consent {
                app: row.app,
                scopes: from_json(row.scopes)?,
                given_at: Timestamp(row.given_at),
            })
        })
        .collect()
    }

    pub async fn consent(&self, user: UserKey, app: &str) -> Result<Option<Consent>> {
        Ok(self.consents(user).await?.into_iter().find(|consent| consent.app == app))
    }
}

impl Tx {
    pub async fn set_consent(&self, user: UserKey, app: &str, scopes: &[String]) -> Result<()> {
        self.remove_consent(user, app).await?;
        let row = ActiveModel {
            user_key: Set(user.0),
            app: Set(app.to_owned()),
            scopes: Set(to_json(&scopes)?),
            given_at: Set(self.now.0),
        };
        Entity::insert(row).exec_without_returning(&self.db()).await?;
        Ok(())
    }

    /// Returns whether there was a consent to remove.
    pub async fn remove_consent(&self, user: UserKey, app: &str) -> Result<bool> {
        Ok(Entity::delete_by_id((user.0, app.to_owned())).exec(&self.db()).await?.rows_affected > 0)
    }
}
