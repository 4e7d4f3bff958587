use braid_entity::email::{ActiveModel, Column, Entity};
use sea_orm::sea_query::Expr;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, Set};

use crate::domain::Result;
use crate::domain::users::{Email, EmailWithStanding, Standing, UserEmail, UserKey};
use crate::store::sql::engine::{Reads, Tx, name, parse};

impl Reads {
    /// Returns the user who has this email, and the email's standing on their account. If two accounts
    /// have spellings of the same mailbox, the exact spelling wins.
    pub async fn email_owner(&self, email: &Email) -> Result<Option<(UserKey, Standing)>> {
        let rows = Entity::find()
            .filter(Column::Canonical.is_in(email.spellings()))
            .all(&self.db())
            .await?;
        let row = rows.into_iter().max_by_key(|row| row.canonical == email.canonical());
        row.map(|row| Ok((UserKey(row.user_key), parse("emails.standing", &row.standing)?)))
            .transpose()
    }

    /// Among these emails, returns the one with the highest standing on any account, with its owner
    /// and that standing.
    pub(in crate::store::sql) async fn best_email_owner(
        &self,
        addresses: &[EmailWithStanding],
    ) -> Result<Option<(EmailWithStanding, UserKey, Standing)>> {
        let wanted =
            Column::Canonical.is_in(addresses.iter().flat_map(|address| address.email.spellings()));
        let mut owned = Vec::new();
        for row in Entity::find().filter(wanted).order_by_desc(Column::Key).all(&self.db()).await? {
            let standing: Standing = parse("emails.standing", &row.standing)?;
            let address =
                addresses.iter().find(|address| address.email.spellings().contains(&row.canonical));
            owned.extend(address.map(|address| (address.clone(), UserKey(row.user_key), standing)));
        }
        Ok(owned.into_iter().max_by_key(|(.., standing)| *standing))
    }

    pub async fn emails(&self, user: UserKey) -> Result<Vec<UserEmail>> {
        let theirs = Entity::find().filter(Column::UserKey.eq(user.0)).order_by_asc(Column::Key);
        let rows = theirs.all(&self.db()).await?;
        rows.into_iter()
            .map(|row| {
                Ok(UserEmail {
                    email: parse("emails.address", &row.address)?,
                    standing: parse("emails.standing", &row.standing)?,
                    primary: row.is_primary,
                })
            })
            .collect()
    }
}

impl Tx {
    pub async fn add_email(
        &self,
        user: UserKey,
        address: &EmailWithStanding,
        primary: bool,
    ) -> Result<()> {
        self.insert_email(user, address, primary).await?;
        self.rebuild_search_terms(user).await
    }

    pub(in crate::store::sql) async fn insert_email(
        &self,
        user: UserKey,
        address: &EmailWithStanding,
        primary: bool,
    ) -> Result<()> {
        let row = ActiveModel {
            user_key: Set(user.0),
            address: Set(address.email.as_str().to_owned()),
            canonical: Set(address.email.canonical().to_owned()),
            base_mailbox: Set(address.email.base_mailbox()),
            standing: Set(name(address.standing)),
            is_primary: Set(primary),
            created_at: Set(self.now.0),
            ..Default::default()
        };
        Entity::insert(row).exec_without_returning(&self.db()).await?;
        Ok(())
    }

    /// Returns false if the email was already verified, or is not this user's.
    pub async fn mark_verified(&self, user: UserKey, email: &Email) -> Result<bool> {
        let verified = name(Standing::Verified);
        let update = Entity::update_many()
            .filter(Column::Standing.ne(&verified))
            .col_expr(Column::Standing, Expr::value(verified))
            .filter(Column::UserKey.eq(user.0))
            .filter(Column::Canonical.is_in(email.spellings()));
        Ok(update.exec(&self.db()).await?.rows_affected > 0)
    }

    pub async fn make_primary(&self, user: UserKey, email: &Email) -> Result<()> {
        let update = Entity::update_many()
            .col_expr(Column::IsPrimary, Column::Canonical.eq(email.canonical()));
        update.filter(Column::UserKey.eq(user.0)).exec(&self.db()).await?;
        Ok(())
    }

    pub async fn remove_email(&self, user: UserKey, email: &Email) -> Result<()> {
        let theirs = Entity::delete_many().filter(Column::UserKey.eq(user.0));
        theirs.filter(Column::Canonical.eq(email.canonical())).exec(&self.db()).await?;
        self.rebuild_search_terms(user).await
    }
}
