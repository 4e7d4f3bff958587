use braid_entity::identity::{ActiveModel, Column, Entity, Model};
use sea_orm::sea_query::Expr;
use sea_orm::{
    ColumnTrait, Condition, EntityTrait, QueryFilter, QueryOrder, QuerySelect, QueryTrait, Select,
    Set, Value,
};
use serde::{Deserialize, Serialize};

use crate::domain::audit::Event;
use crate::domain::connections::{Entitlements, ExternalProfile, Profile, ProviderIdentity};
use crate::domain::signin::linking::Rule;
use crate::domain::users::{EntitlementSource, Identity, IdentityEntitlements, UserKey};
use crate::domain::{Actor, Error, Result};
use crate::store::sql::engine::{Lookup, PARAMETER, Reads, Tx, from_json, name, parse, to_json};
use crate::support::Timestamp;

/// The content of the `profile` column: what the provider last reported about the person.
#[derive(Serialize, Deserialize)]
pub(super) struct LastSeen {
    email: Option<String>,
    #[serde(flatten)]
    pub profile: Profile,
}

impl LastSeen {
    pub fn into_identity(
        self,
        key: i64,
        upstream: ProviderIdentity,
        rule: Rule,
        created_at: Timestamp,
    ) -> Identity {
        Identity { key, upstream, email: self.email, profile: self.profile, rule, created_at }
    }
}

fn last_seen(external: &ExternalProfile) -> Result<serde_json::Value> {
    let email = external.address.as_ref().map(|address| address.email.to_string());
    to_json(&LastSeen { email, profile: external.profile.clone() })
}

fn as_text(entitlements: &Entitlements) -> Result<String> {
    serde_json::to_string(entitlements).map_err(Error::internal)
}

fn is(identity: &ProviderIdentity) -> Condition {
    Condition::all()
        .add(Column::Authority.eq(&identity.authority))
        .add(Column::Subject.eq(&identity.subject))
}

fn select_by_subject() -> Select<Entity> {
    Entity::find().filter(Column::Authority.eq(PARAMETER)).filter(Column::Subject.eq(PARAMETER))
}

fn subject_parameters(identity: &ProviderIdentity) -> [Value; 2] {
    [identity.authority.as_str().into(), identity.subject.as_str().into()]
}

static BY_SUBJECT: Lookup<Model> =
    Lookup::new(|_| select_by_subject().into_query(), |row| row.model());
static OWNER_BY_SUBJECT: Lookup<UserKey> = Lookup::new(
    |_| select_by_subject().select_only().column(Column::UserKey).into_query(),
    |row| row.value().map(UserKey),
);

fn to_identity(row: Model) -> Result<Identity> {
    let at =
        ProviderIdentity { provider: row.provider, authority: row.authority, subject: row.subject };
    let rule = parse("identities.rule", &row.rule)?;
    let seen: LastSeen = from_json(row.profile)?;
    Ok(seen.into_identity(row.key, at, rule, Timestamp(row.created_at)))
}

impl Reads {
    pub async fn identity_owner(&self, identity: &ProviderIdentity) -> Result<Option<UserKey>> {
        Ok(self.look_up(&OWNER_BY_SUBJECT, subject_parameters(identity)).await?)
    }

    /// Returns the users who have this subject at any of these authorities.
    pub async fn subject_owners(
        &self,
        authorities: &[String],
        subject: &str,
    ) -> Result<Vec<UserKey>> {
        let found = Entity::find()
            .filter(Column::Authority.is_in(authorities))
            .filter(Column::Subject.eq(subject));
        let keys: Vec<i64> = found
            .select_only()
            .column(Column::UserKey)
            .distinct()
            .into_tuple()
            .all(&self.db())
            .await?;
        Ok(keys.into_iter().map(UserKey).collect())
    }

    pub async fn identity(&self, identity: &ProviderIdentity) -> Result<Option<Identity>> {
        self.look_up(&BY_SUBJECT, subject_parameters(identity)).await?.map(to_identity).transpose()
    }

    /// Also returns whether the provider has given the identity any role or claim.
    pub async fn identity_with_entitlements(
        &self,
        identity: &ProviderIdentity,
    ) -> Result<Option<(Identity, bool)>> {
        let Some(row) = self.look_up(&BY_SUBJECT, subject_parameters(identity)).await? else {
            return Ok(None);
        };
        let has_entitlements = row.entitlements != as_text(&Entitlements::default())?;
        Ok(Some((to_identity(row)?, has_entitlements)))
    }

    /// Most recently used first.
    pub(in crate::store::sql) async fn identity_entitlements(
        &self,
        user: UserKey,
    ) -> Result<Vec<IdentityEntitlements>> {
        let theirs = Entity::find().filter(Column::UserKey.eq(user.0));
        let ordered = theirs.order_by_desc(Column::LastUsedAt).order_by_desc(Column::Key);
        let read = |row: Model| {
            Ok(IdentityEntitlements {
                key: row.key,
                entitlements: serde_json::from_str(&row.entitlements).map_err(Error::internal)?,
                identity: to_identity(row)?.upstream,
            })
        };
        ordered.all(&self.db()).await?.into_iter().map(read).collect()
    }

    /// Oldest first.
    pub async fn identities(&self, user: UserKey) -> Result<Vec<Identity>> {
        let theirs = Entity::find().filter(Column::UserKey.eq(user.0)).order_by_asc(Column::Key);
        theirs.all(&self.db()).await?.into_iter().map(to_identity).collect()
    }
}

impl Tx {
    /// Returns the new identity's key.
    pub async fn add_identity(
        &self,
        user: UserKey,
        identity: &ProviderIdentity,
        external: &ExternalProfile,
        rule: Rule,
    ) -> Result<i64> {
        let row = ActiveModel {
            user_key: Set(user.0),
            authority: Set(identity.authority.clone()),
            subject: Set(identity.subject.clone()),
            provider: Set(identity.provider.clone()),
            rule: Set(name(rule)),
            profile: Set(last_seen(external)?),
            entitlements: Set(as_text(&Entitlements::default())?),
            created_at: Set(self.now.0),
            last_used_at: Set(self.now.0),
            ..Default::default()
        };
        Ok(Entity::insert(row).exec(&self.db()).await?.last_insert_id)
    }

    /// Moves the identity that is stored under the subject `former`, if there is one, to `identity`.
    pub async fn change_subject(&self, identity: &ProviderIdentity, former: &str) -> Result<()> {
        let as_stored = ProviderIdentity { subject: former.to_owned(), ..identity.clone() };
        let Some(stored) = self.identity(&as_stored).await? else { return Ok(()) };
        // This identity has moved already, so it is another person's, whose new subject happens to be
        // spelled like the former one.
        if stored.profile.former_subject.is_some() {
            return Ok(());
        }
        let profile = Profile { former_subject: Some(as_stored.subject.clone()), ..stored.profile };
        let row = ActiveModel {
            subject: Set(identity.subject.clone()),
            profile: Set(to_json(&LastSeen { email: stored.email, profile })?),
            ..Default::default()
        };
        Entity::update_many().set(row).filter(is(&as_stored)).exec(&self.db()).await?;
        Ok(())
    }

    /// Also removes the roles and claims that only this identity provided, and queues its tokens
    /// for revocation.
    pub async fn remove_identity(
        &self,
        user: UserKey,
        identity: &Identity,
        actor: &Actor,
    ) -> Result<()> {
        self.queue_revocation(identity).await?;
        self.set_entitlements(user, &identity.upstream, &Entitlements::default(), actor).await?;
        Entity::delete_many().filter(Column::Key.eq(identity.key)).exec(&self.db()).await?;
        Ok(())
    }

    /// Sets the user's provider roles and claims to the union of those of their identities. If two
    /// identities have the same claim, the most recently used wins. The user's row must be locked.
    pub async fn rebuild_entitlements(&self, user: UserKey) -> Result<()> {
        let theirs =
            Entity::find().filter(Column::UserKey.eq(user.0)).order_by_asc(Column::LastUsedAt);
        let mut all = Entitlements::default();
        for row in theirs.order_by_asc(Column::Key).all(&self.db()).await? {
            let Entitlements { roles, claims } =
                serde_json::from_str(&row.entitlements).map_err(Error::internal)?;
            all.roles.extend(roles);
            all.claims.extend(claims);
        }
        self.replace_roles(user, &all.roles, EntitlementSource::Provider).await?;
        self.replace_claims(user, &all.claims, EntitlementSource::Provider).await
    }

    pub async fn set_entitlements(
        &self,
        user: UserKey,
        identity: &ProviderIdentity,
        given: &Entitlements,
        actor: &Actor,
    ) -> Result<()> {
        let text = as_text(given)?;
        let changed = Entity::update_many()
            .col_expr(Column::Entitlements, Expr::value(&text))
            .filter(Column::Entitlements.ne(&text));
        let has_changed = changed.filter(is(identity)).exec(&self.db()).await?.rows_affected > 0;
        if !has_changed && given.claims.is_empty() {
            return Ok(());
        }
        self.rebuild_entitlements(user).await?;
        if has_changed {
            self.record(
                Some(user),
                &Event::EntitlementsChanged { provider: identity.provider.clone() },
                actor,
            )
            .await?;
        }
        Ok(())
    }

    /// Saves the latest profile, and the id of the provider that sent it.
    pub async fn refresh_identity(
        &self,
        stored: &Identity,
        provider: &str,
        external: &ExternalProfile,
    ) -> Result<()> {
        let mut row = ActiveModel {
            profile: Set(last_seen(external)?),
            last_used_at: Set(self.now.0),
            ..Default::default()
        };
        // Setting the column, even to its own value, would rewrite a page of its index.
        if stored.upstream.provider != provider {
            row.provider = Set(provider.to_owned());
        }
        Entity::update_many().set(row).filter(Column::Key.eq(stored.key)).exec(&self.db()).await?;
        Ok(())
    }
}
