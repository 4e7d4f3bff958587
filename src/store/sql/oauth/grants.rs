use anyhow::anyhow;
use braid_entity::grant::{ActiveModel, Column, Entity, Model};
use sea_orm::{
    ColumnTrait, Condition, EntityTrait, QueryFilter, QueryOrder, QuerySelect, QueryTrait, Set,
};

use crate::domain::oauth::{Grant, RefreshFamily, Rotation, Scope};
use crate::domain::signin::Authentication;
use crate::domain::users::UserKey;
use crate::domain::{Error, Result, text};
use crate::store::sql::engine::{Lookup, PARAMETER, Reads, Tx, from_json, to_json};
use crate::store::sql::signin::SessionSelector;
use crate::support::Timestamp;

pub(in crate::store::sql) const PURPOSE: &str = "refresh key";

static BY_ID: Lookup<Model> = Lookup::new(
    |_| Entity::find().filter(Column::Id.eq(PARAMETER)).into_query(),
    |row| row.model(),
);

impl Reads {
    fn to_grant(&self, row: Model) -> Result<Grant> {
        let open = |sealed: String| {
            let key = self.sealer.open_secret(PURPOSE, &sealed);
            let key = key.ok_or_else(|| Error::Internal(anyhow!("cannot open a grant's key")))?;
            let rotation = row.rotation.map(from_json).transpose()?;
            let rotation = rotation.unwrap_or(Rotation::starting_at(row.generation));
            Ok::<_, Error>(RefreshFamily { key, newest: row.generation, rotation })
        };
        Ok(Grant {
            refresh: row.refresh_key.map(open).transpose()?,
            id: row.id,
            app: row.app,
            user: UserKey(row.user_key),
            sid: row.sid,
            authentication: Authentication {
                at: Timestamp(row.auth_time),
                methods: from_json(row.amr)?,
                provider: row.idp,
                remember: false,
                on_trust: row.on_trust,
                used_identities: row
                    .used_identities
                    .map(from_json)
                    .transpose()?
                    .unwrap_or_default(),
            },
            acr: row.acr,
            scope: Scope {
                names: from_json(row.scopes)?,
                resources: from_json(row.resources)?,
                claims: row.claims.map(from_json).transpose()?.unwrap_or_default(),
            },
            used_at: Timestamp(row.used_at),
            expires: Timestamp(row.expires_at),
            ended: row.ended,
        })
    }

    pub async fn grant(&self, id: &str) -> Result<Option<Grant>> {
        if !text::is_identifier(id) {
            return Ok(None);
        }
        self.look_up(&BY_ID, [id.into()]).await?.map(|row| self.to_grant(row)).transpose()
    }

    /// Most recently used first.
    pub async fn live_grants(&self, user: UserKey, now: Timestamp) -> Result<Vec<Grant>> {
        let theirs =
            Entity::find().filter(Column::UserKey.eq(user.0)).order_by_desc(Column::UsedAt);
        let live = theirs.filter(Column::Ended.eq(false)).filter(Column::ExpiresAt.gt(now.0));
        live.all(&self.db()).await?.into_iter().map(|row| self.to_grant(row)).collect()
    }
}

impl Tx {
    pub async fn lock_grant(&self, id: &str) -> Result<Option<Grant>> {
        let row = Entity::find_by_id(id).lock_exclusive().one(&self.db()).await?;
        row.map(|row| self.to_grant(row)).transpose()
    }

    /// Fails with `Error::Conflict` if there is a grant with that id already.
    pub async fn add_grant(&self, grant: &Grant) -> Result<()> {
        let refresh = grant.refresh.as_ref();
        let authentication = &grant.authentication;
        let sealed = refresh.map(|refresh| self.sealer.seal_secret(PURPOSE, &refresh.key));
        let row = ActiveModel {
            id: Set(grant.id.clone()),
            user_key: Set(grant.user.0),
            app: Set(grant.app.clone()),
            sid: Set(grant.sid.clone()),
            auth_time: Set(authentication.at.0),
            amr: Set(to_json(&authentication.methods)?),
            idp: Set(authentication.provider.clone()),
            on_trust: Set(authentication.on_trust),
            used_identities: Set(Some(to_json(&authentication.used_identities)?)),
            acr: Set(grant.acr.clone()),
            scopes: Set(to_json(&grant.scope.names)?),
            resources: Set(to_json(&grant.scope.resources)?),
            claims: Set(Some(to_json(&grant.scope.claims)?)),
            refresh_key: Set(sealed.transpose().map_err(Error::Internal)?),
            generation: Set(refresh.map_or(0, |refresh| refresh.newest)),
            rotation: Set(None),
            created_at: Set(self.now.0),
            used_at: Set(grant.used_at.0),
            expires_at: Set(grant.expires.0),
            ended: Set(grant.ended),
        };
        Entity::insert(row).exec_without_returning(&self.db()).await?;
        Ok(())
    }

    /// Saves a family that has issued one more token. Returns false if the grant has ended, or another
    /// request has issued that token.
    pub async fn renew_grant(
        &self,
        id: &str,
        family: &RefreshFamily,
        expires: Timestamp,
    ) -> Result<bool> {
        let row = ActiveModel {
            generation: Set(family.newest),
            rotation: Set(Some(to_json(&family.rotation)?)),
            used_at: Set(self.now.0),
            expires_at: Set(expires.0),
            ..Default::default()
        };
        let update = Entity::update_many()
            .set(row)
            .filter(Column::Id.eq(id))
            .filter(Column::Generation.eq(family.newest - 1))
            .filter(Column::Ended.eq(false));
        Ok(update.exec(&self.db()).await?.rows_affected > 0)
    }

    /// Returns whether any of the grants had not ended already.
    async fn end_grants(&self, which: Condition) -> Result<bool> {
        let row =
            ActiveModel { ended: Set(true), expires_at: Set(self.now.0), ..Default::default() };
        let update = Entity::update_many().set(row).filter(which).filter(Column::Ended.eq(false));
        Ok(update.exec(&self.db()).await?.rows_affected > 0)
    }

    pub async fn end_grant(&self, id: &str) -> Result<bool> {
        self.end_grants(Condition::all().add(Column::Id.eq(id))).await
    }

    pub async fn end_grants_to(&self, user: UserKey, app: &str) -> Result<bool> {
        self.end_grants(of(user).add(Column::App.eq(app))).await
    }

    pub(in crate::store::sql) async fn end_grants_of(
        &self,
        user: UserKey,
        sids: SessionSelector<'_>,
        offline_too: bool,
    ) -> Result<bool> {
        let online = (!offline_too).then(|| Column::RefreshKey.is_null());
        self.end_grants(of(user).add(sids.in_column(Column::Sid)).add_option(online)).await
    }
}

fn of(user: UserKey) -> Condition {
    Condition::all().add(Column::UserKey.eq(user.0))
}
