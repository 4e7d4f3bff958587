//! The apps that must get a back-channel logout when a session ends.

use braid_entity::session_app::{ActiveModel, Column, Entity};
use sea_orm::{ColumnTrait, Condition, EntityTrait, QueryFilter, Set};

use crate::domain::Result;
use crate::domain::oauth::BackchannelLogout;
use crate::domain::users::UserKey;
use crate::store::sql::engine::Tx;
use crate::store::sql::signin::SessionSelector;

impl Tx {
    pub async fn add_session_app(&self, user: UserKey, sid: &str, app: &str) -> Result<()> {
        let row = ActiveModel {
            sid: Set(sid.to_owned()),
            app: Set(app.to_owned()),
            user_key: Set(user.0),
        };
        Entity::insert(row).on_conflict_do_nothing().exec_without_returning(&self.db()).await?;
        Ok(())
    }

    /// Queues a back-channel logout for each app that these sessions signed in to. If `only` is
    /// set, other apps are skipped.
    pub async fn queue_backchannel_logouts(
        &self,
        user: UserKey,
        sids: SessionSelector<'_>,
        only: Option<&str>,
    ) -> Result<()> {
        let which = (Condition::all().add(Column::UserKey.eq(user.0)))
            .add(sids.in_column(Column::Sid))
            .add_option(only.map(|app| Column::App.eq(app)));
        let reached = Entity::delete_many().filter(which).exec_with_returning(&self.db()).await?;
        if !reached.is_empty()
            && let Some(user) = self.user(user).await?
        {
            for row in reached {
                self.queue(&BackchannelLogout { app: row.app, sub: user.id.clone(), sid: row.sid })
                    .await?;
            }
        }
        Ok(())
    }
}
