use braid_entity::trusted_browser::{ActiveModel, Column, Entity};
use sea_orm::sea_query::Expr;
use sea_orm::{ColumnTrait, Condition, EntityTrait, QueryFilter, QueryOrder, Select, Set};

use crate::crypto::fingerprint;
use crate::domain::users::{TrustedBrowser, User, UserKey};
use crate::domain::{ClientInfo, Result};
use crate::store::sql::engine::{Reads, Tx, to_client};
use crate::support::{Secret, Timestamp};

fn live(user: &User, now: Timestamp) -> Select<Entity> {
    let theirs = Entity::find().filter(Column::UserKey.eq(user.key.0));
    theirs.filter(Column::Epoch.eq(user.epoch)).filter(Column::ExpiresAt.gt(now.0))
}

impl Reads {
    pub async fn trusts(&self, user: &User, cookie: &Secret, now: Timestamp) -> Result<bool> {
        let this = live(user, now).filter(Column::CookieHash.eq(fingerprint(cookie.expose())));
        Ok(this.one(&self.db()).await?.is_some())
    }

    /// Newest first.
    pub async fn trusted_browsers(
        &self,
        user: &User,
        now: Timestamp,
    ) -> Result<Vec<TrustedBrowser>> {
        let rows = live(user, now).order_by_desc(Column::Key).all(&self.db()).await?.into_iter();
        Ok(rows
            .map(|row| TrustedBrowser {
                key: row.key,
                client: to_client(row.ip, row.user_agent),
                expires: Timestamp(row.expires_at),
            })
            .collect())
    }
}

impl Tx {
    /// Moves every user's trust in a browser from its old cookie to its new one.
    pub async fn move_trust(&self, old: &Secret, new: &Secret) -> Result<()> {
        let update = Entity::update_many()
            .col_expr(Column::CookieHash, Expr::value(fingerprint(new.expose())));
        update.filter(Column::CookieHash.eq(fingerprint(old.expose()))).exec(&self.db()).await?;
        Ok(())
    }

    /// Also deletes the user's entries that have expired, are from an earlier epoch, or have the
    /// same cookie.
    pub async fn add_trust(
        &self,
        user: &User,
        cookie: &Secret,
        client: &ClientInfo,
        expires: Timestamp,
    ) -> Result<()> {
        let cookie_hash = fingerprint(cookie.expose());
        let outdated = Condition::any()
            .add(Column::CookieHash.eq(&cookie_hash))
            .add(Column::Epoch.ne(user.epoch))
            .add(Column::ExpiresAt.lte(self.now.0));
        let theirs = Entity::delete_many().filter(Column::UserKey.eq(user.key.0));
        theirs.filter(outdated).exec(&self.db()).await?;
        let row = ActiveModel {
            user_key: Set(user.key.0),
            cookie_hash: Set(cookie_hash),
            epoch: Set(user.epoch),
            ip: Set(client.ip.map(|ip| ip.to_string())),
            user_agent: Set(client.user_agent.clone()),
            expires_at: Set(expires.0),
            ..Default::default()
        };
        Entity::insert(row).exec_without_returning(&self.db()).await?;
        Ok(())
    }

    /// Returns whether there was an entry to remove.
    pub async fn remove_trust(&self, user: UserKey, key: i64) -> Result<bool> {
        let theirs = Entity::delete_many().filter(Column::UserKey.eq(user.0));
        Ok(theirs.filter(Column::Key.eq(key)).exec(&self.db()).await?.rows_affected > 0)
    }
}
