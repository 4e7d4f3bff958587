//! Disabled users.

use braid_entity::email;
use braid_entity::user::{ActiveModel, Column, Entity};
use sea_orm::sea_query::Expr;
use sea_orm::{
    ColumnTrait, EntityTrait, ExprTrait, QueryFilter, QueryOrder, QuerySelect, QueryTrait, Set,
};

use crate::domain::Result;
use crate::domain::users::{BanTerms, Email, Standing, UserKey};
use crate::store::sql::engine::{Lookup, PARAMETER, Reads, Tx, name};

/// The parameters are a base mailbox twice, the standing that does not count, and the time.
static BANNED_MAILBOX: Lookup<()> = Lookup::of_existence(|_| {
    let is_theirs = email::Column::UserKey.into_expr().eq(Column::Key.into_expr());
    email::Entity::find()
        .select_only()
        .column(email::Column::Key)
        .filter(email::Column::Canonical.eq(PARAMETER).or(email::Column::BaseMailbox.eq(PARAMETER)))
        .filter(email::Column::Standing.ne(PARAMETER))
        .filter(Column::DisabledUntil.is_null().or(Column::DisabledUntil.gt(PARAMETER)))
        // As an argument of a function, the flag cannot lead the planner to go through all disabled users.
        .filter(Expr::cust("coalesce(users.disabled, false)"))
        .into_query()
        .inner_join(Entity, is_theirs)
        .take()
});

impl Reads {
    /// Whether a disabled user has this email in any form with the same base mailbox. One that they have not
    /// confirmed does not count, or they could keep its real owner out.
    pub async fn is_banned_mailbox(&self, email: &Email) -> Result<bool> {
        let base = email.base_mailbox().unwrap_or_else(|| email.canonical().to_owned());
        let now = self.clock.now().0;
        let parameters =
            [base.clone().into(), base.into(), name(Standing::Unverified).into(), now.into()];
        Ok(self.look_up(&BANNED_MAILBOX, parameters).await?.is_some())
    }

    /// Returns users whose rows still say that they are disabled, although their time is up.
    pub async fn ended_bans(&self, limit: u64) -> Result<Vec<UserKey>> {
        let ended = Entity::find()
            .filter(Column::DisabledUntil.lte(self.clock.now().0))
            .filter(Column::MergedInto.is_null())
            .order_by_asc(Column::DisabledUntil);
        let keys = ended.select_only().column(Column::Key).limit(limit).into_tuple();
        Ok(keys.all(&self.db()).await?.into_iter().map(UserKey).collect())
    }
}

impl Tx {
    pub async fn set_disabled(&self, key: UserKey, disabled: bool, terms: &BanTerms) -> Result<()> {
        let columns = ActiveModel {
            disabled: Set(disabled),
            disabled_reason: Set(terms.reason.clone()),
            disabled_until: Set(terms.until.map(|until| until.0)),
            ..Default::default()
        };
        self.update_user(key, columns).await
    }
}
