use braid_entity::mail_link::{ActiveModel, Column, Entity};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, Set};

use crate::crypto::fingerprint;
use crate::domain::Result;
use crate::domain::messaging::{LinkKind, MailLink};
use crate::domain::users::UserKey;
use crate::store::sql::engine::{Reads, Tx, from_json, name, parse, to_json};
use crate::support::{Secret, Timestamp};

impl Reads {
    pub async fn mail_link(&self, token: &Secret) -> Result<Option<MailLink>> {
        let Some(row) = Entity::find_by_id(fingerprint(token.expose())).one(&self.db()).await?
        else {
            return Ok(None);
        };
        Ok(Some(MailLink {
            kind: parse("mail_links.kind", &row.kind)?,
            user: UserKey(row.user_key),
            epoch: row.epoch,
            email: row.email.map(|email| parse("mail_links.email", &email)).transpose()?,
            destination: from_json(row.destination)?,
            expires: Timestamp(row.expires_at),
        }))
    }
}

impl Tx {
    /// Also deletes the user's expired links.
    pub async fn add_mail_link(&self, token: &Secret, link: &MailLink) -> Result<()> {
        let theirs = Entity::delete_many().filter(Column::UserKey.eq(link.user.0));
        theirs.filter(Column::ExpiresAt.lte(self.now.0)).exec(&self.db()).await?;
        let row = ActiveModel {
            token_hash: Set(fingerprint(token.expose())),
            user_key: Set(link.user.0),
            kind: Set(name(link.kind)),
            epoch: Set(link.epoch),
            email: Set(link.email.as_ref().map(ToString::to_string)),
            destination: Set(to_json(&link.destination)?),
            expires_at: Set(link.expires.0),
        };
        Entity::insert(row).exec_without_returning(&self.db()).await?;
        Ok(())
    }

    /// Deletes the link and returns whether it existed. If several callers race, only one gets true.
    pub async fn consume_mail_link(&self, token_hash: &str) -> Result<bool> {
        let delete = Entity::delete_many().filter(Column::TokenHash.eq(token_hash));
        Ok(delete.exec(&self.db()).await?.rows_affected > 0)
    }

    pub async fn remove_mail_links(&self, user: UserKey, kind: LinkKind) -> Result<()> {
        let theirs = Entity::delete_many().filter(Column::UserKey.eq(user.0));
        theirs.filter(Column::Kind.eq(name(kind))).exec(&self.db()).await?;
        Ok(())
    }
}
