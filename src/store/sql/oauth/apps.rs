//! The apps that admins have made. Those of `braid.toml` are not here.

use braid_entity::app::{ActiveModel, Column, Entity};
use braid_entity::{consent, grant, session_app};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, Set};

use crate::domain::Result;
use crate::domain::oauth::StoredApp;
use crate::store::sql::engine::{Reads, Tx, from_json, to_json};

impl Reads {
    /// Oldest first.
    pub async fn apps(&self) -> Result<Vec<StoredApp>> {
        let rows = Entity::find()
            .order_by_asc(Column::CreatedAt)
            .order_by_asc(Column::Id)
            .all(&self.db())
            .await?;
        rows.into_iter()
            .map(|row| {
                Ok(StoredApp {
                    id: row.id,
                    form: from_json(row.settings)?,
                    secret_hash: row.secret_hash,
                    instance_id: row.instance_id,
                })
            })
            .collect()
    }
}

impl Tx {
    pub async fn add_app(&self, app: &StoredApp) -> Result<()> {
        let row = ActiveModel {
            id: Set(app.id.clone()),
            settings: Set(to_json(&app.form)?),
            secret_hash: Set(app.secret_hash.clone()),
            created_at: Set(self.now.0),
            instance_id: Set(app.instance_id.clone()),
        };
        Entity::insert(row).exec_without_returning(&self.db()).await?;
        Ok(())
    }

    async fn update_app(&self, id: &str, columns: ActiveModel) -> Result<()> {
        Entity::update_many().set(columns).filter(Column::Id.eq(id)).exec(&self.db()).await?;
        Ok(())
    }

    /// All but its secret.
    pub async fn save_app(&self, app: &StoredApp) -> Result<()> {
        self.update_app(
            &app.id,
            ActiveModel { settings: Set(to_json(&app.form)?), ..Default::default() },
        )
        .await
    }

    pub async fn set_app_secret(&self, id: &str, hash: &str) -> Result<()> {
        self.update_app(
            id,
            ActiveModel { secret_hash: Set(Some(hash.into())), ..Default::default() },
        )
        .await
    }

    /// With all that it was given, so that a later app of this id starts with nothing.
    pub async fn remove_app(&self, id: &str) -> Result<()> {
        Entity::delete_by_id(id).exec(&self.db()).await?;
        grant::Entity::delete_many().filter(grant::Column::App.eq(id)).exec(&self.db()).await?;
        consent::Entity::delete_many().filter(consent::Column::App.eq(id)).exec(&self.db()).await?;
        session_app::Entity::delete_many()
            .filter(session_app::Column::App.eq(id))
            .exec(&self.db())
            .await?;
        Ok(())
    }
}
