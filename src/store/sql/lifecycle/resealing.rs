//! Every column that is sealed under the master secret, and moving them to a new one.

use std::time::Duration;

use anyhow::anyhow;
use braid_entity::{authenticator, grant, outbox, provider_token, signing_key};
use sea_orm::sea_query::{Expr, Func};
use sea_orm::{
    ColumnTrait, Condition, EntityTrait, ExprTrait, QueryFilter, QueryOrder, QuerySelect,
    TryGetable, Value,
};

use crate::domain::{Error, Result};
use crate::store::sql::connections::provider_tokens;
use crate::store::sql::engine::{Database, Store};
use crate::store::sql::messaging::KINDS;
use crate::store::sql::oauth::{grants, signing_keys};
use crate::store::sql::users::authenticators;

const BATCH: u64 = 500;

impl Database {
    /// Enough sealed values to tell whether a master secret is the right one. Signing keys are resealed
    /// last, so while anything needs the previous secret, they do.
    pub async fn sealed_samples(&self) -> Result<Vec<String>> {
        let keys = signing_key::Entity::find().all(&self.readers).await?;
        // An import can store these before there is a key.
        let seed = authenticator::Entity::find().one(&self.readers).await?;
        let tokens = provider_token::Entity::find().one(&self.readers).await?;
        let others = seed.map(|row| row.sealed).into_iter().chain(tokens.map(|row| row.sealed));
        Ok(keys.into_iter().map(|row| row.sealed).chain(others).collect())
    }
}

impl Store {
    /// Gives how many values it has moved. It can be stopped and run again, beside running nodes.
    pub async fn reseal(&self) -> Result<u64> {
        let mut count = 0;
        // A merge can move a row behind a pass.
        while let moved @ 1.. = self.reseal_all_but_keys().await? {
            count += moved;
        }
        let keys = [signing_key::Column::Kid, signing_key::Column::Sealed];
        Ok(count
            + self
                .reseal_all::<signing_key::Entity, String>(
                    keys,
                    &[signing_keys::PURPOSE],
                    Condition::all,
                )
                .await?)
    }

    async fn reseal_all_but_keys(&self) -> Result<u64> {
        use authenticator::Column as A;
        use grant::Column as G;
        use outbox::Column as O;
        use provider_token::Column as P;
        let any = Condition::all;
        // A node that is refreshing tokens finds their row again by its sealed value.
        let unleased = || any().add(P::LeasedUntil.lte(self.now().0));
        let seeds = self.reseal_all::<authenticator::Entity, i64>(
            [A::UserKey, A::Sealed],
            &[authenticators::PURPOSE],
            any,
        );
        let grants = self.reseal_all::<grant::Entity, String>(
            [G::Id, G::RefreshKey],
            &[grants::PURPOSE],
            any,
        );
        let messages = self.reseal_all::<outbox::Entity, i64>([O::Key, O::Sealed], &KINDS, any);
        let tokens = self.reseal_all::<provider_token::Entity, i64>(
            [P::IdentityKey, P::Sealed],
            &[provider_tokens::PURPOSE],
            unleased,
        );
        Ok(seeds.await? + grants.await? + messages.await? + tokens.await?)
    }

    async fn reseal_all<E: EntityTrait, K: TryGetable + Into<Value> + Clone>(
        &self,
        [key, sealed]: [E::Column; 2],
        purposes: &[&str],
        may_change: impl Fn() -> Condition,
    ) -> Result<u64> {
        let (prefix, mut from, mut count) = (self.reads.sealer.prefix(), None::<K>, 0);
        let start = Func::cust("substr").arg(Expr::col(sealed)).arg(1).arg(prefix.len() as i32);
        let is_old = Expr::from(start).ne(prefix);
        loop {
            let later = Condition::all().add_option(from.map(|from| key.gte(from)));
            let old =
                E::find().select_only().columns([key, sealed]).filter(later).filter(is_old.clone());
            let rows: &[(K, String)] =
                &old.order_by_asc(key).limit(BATCH).into_tuple().all(&self.reads.db()).await?;
            let Some((first, _)) = rows.first() else { return Ok(count) };
            from = Some(first.clone());
            let may_change = &may_change();
            let moving = self.write(|tx| async move {
                let mut moved = 0;
                for (own, old) in rows {
                    let lost = || {
                        Error::Internal(anyhow!(
                            "a row of {} opens with neither master secret",
                            E::default().table_name()
                        ))
                    };
                    let opened = purposes
                        .iter()
                        .find_map(|purpose| Some((purpose, tx.sealer.open(purpose, old)?)));
                    let (purpose, plain) = opened.ok_or_else(lost)?;
                    let new = tx.sealer.seal(purpose, &plain).map_err(Error::Internal)?;
                    let update = E::update_many()
                        .col_expr(sealed, Expr::value(new))
                        .filter(key.eq(own.clone()))
                        .filter(sealed.eq(old));
                    moved += update.filter(may_change.clone()).exec(&tx.db()).await?.rows_affected;
                }
                Ok(moved)
            });
            match moving.await? {
                0 => tokio::time::sleep(Duration::from_secs(1)).await,
                moved => count += moved,
            }
        }
    }
}
