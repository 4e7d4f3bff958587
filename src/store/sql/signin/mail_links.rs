use braid_entity::mail_link::{ActiveModel, Column, Entity, Model};
use sea_orm::sea_query::{Expr, ExprTrait};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, Set};

use crate::crypto::fingerprint;
use crate::domain::Result;
use crate::domain::messaging::{LinkKind, MailLink};
use crate::domain::users::{Email, UserKey};
use crate::store::sql::engine::{Reads, Tx, from_json, name, parse, to_json};
use crate::support::{Secret, Timestamp};

fn to_link(row: Model) -> Result<MailLink> {
    Ok(MailLink {
        kind: parse("mail_links.kind", &row.kind)?,
        user: UserKey(row.user_key),
        epoch: row.epoch,
        email: row.email.map(|email| parse("mail_links.email", &email)).transpose()?,
        destination: from_json(row.destination)?,
        expires: Timestamp(row.expires_at),
    })
}

impl Reads {
    pub async fn mail_link(&self, token: &Secret) -> Result<Option<MailLink>> {
        Entity::find_by_id(fingerprint(token.expose()))
            .one(&self.db())
            .await?
            .map(to_link)
            .transpose()
    }

    /// Returns the links that would give the user a new email, oldest first, including those that no longer work.
    pub async fn new_email_links(&self, user: UserKey) -> Result<Vec<MailLink>> {
        let theirs = Entity::find().filter(Column::UserKey.eq(user.0)).filter(adds_email());
        theirs
            .order_by_asc(Column::ExpiresAt)
            .all(&self.db())
            .await?
            .into_iter()
            .map(to_link)
            .collect()
    }
}

fn adds_email() -> Expr {
    Column::Kind.is_in([name(LinkKind::AddAddress), name(LinkKind::ChangeAddress)])
}

impl Tx {
    /// Also deletes the user's expired links, except those that the account page lists.
    pub async fn add_mail_link(&self, token: &Secret, link: &MailLink) -> Result<()> {
        let theirs = Entity::delete_many().filter(Column::UserKey.eq(link.user.0));
        theirs
            .filter(Column::ExpiresAt.lte(self.now.0))
            .filter(adds_email().not())
            .exec(&self.db())
            .await?;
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

    /// Deletes the links that would add or verify this email.
    pub async fn remove_confirmation_links(&self, user: UserKey, email: &Email) -> Result<()> {
        let confirms = adds_email().or(Column::Kind.eq(name(LinkKind::Confirm)));
        let mut rows = Entity::find()
            .filter(Column::UserKey.eq(user.0))
            .filter(confirms)
            .all(&self.db())
            .await?;
        rows.retain(|row| row.email.as_ref().is_some_and(|own| own.parse().as_ref() == Ok(email)));
        let hashes = rows.into_iter().map(|row| row.token_hash);
        Entity::delete_many().filter(Column::TokenHash.is_in(hashes)).exec(&self.db()).await?;
        Ok(())
    }

    pub async fn remove_mail_links(&self, user: UserKey, kind: LinkKind) -> Result<()> {
        let theirs = Entity::delete_many().filter(Column::UserKey.eq(user.0));
        theirs.filter(Column::Kind.eq(name(kind))).exec(&self.db()).await?;
        Ok(())
    }
}
