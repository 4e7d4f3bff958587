//! The queries that an import runs before it writes: which users exist already, and who holds each
//! unique value, such as an email or a username.

use std::collections::{HashMap, HashSet};

use braid_entity::{email, identity, import, passkey, retired_id, role, user};
use sea_orm::sea_query::{Expr, Query};
use sea_orm::{ColumnTrait, ConnectionTrait, EntityTrait, ExprTrait, QueryFilter, Set};

use crate::crypto::fingerprint;
use crate::domain::Result;
use crate::domain::users::{Account, EmailWithStanding, Origin, UniqueValue, UserKey};
use crate::store::sql::engine::{Reads, Tx, name};
use crate::support::Timestamp;

const CHUNK: usize = 500;

/// A stored user whose id also appears in the import.
pub struct ExistingUser {
    pub key: UserKey,
    pub created_at: Timestamp,
    pub is_admin: bool,
    pub was_imported: bool,
    /// The digest of the record from which the user was imported.
    pub mark: Option<String>,
    /// Whether the user's epoch has risen since that import. Also true if no import is recorded.
    pub has_changed_here: bool,
}

impl Reads {
    /// Looks users up by id, including those that were merged away.
    pub async fn existing(&self, ids: &[&str]) -> Result<HashMap<String, ExistingUser>> {
        let mut existing = HashMap::new();
        for chunk in in_order(ids.iter().copied()).chunks(CHUNK) {
            let users = user::Entity::find()
                .filter(user::Column::Id.is_in(chunk.to_vec()))
                .all(&self.db())
                .await?;
            if users.is_empty() {
                continue;
            }
            let theirs = import::Entity::find()
                .filter(import::Column::UserKey.is_in(users.iter().map(|user| user.key)));
            let mut imports: HashMap<_, _> =
                theirs.all(&self.db()).await?.into_iter().map(|row| (row.user_key, row)).collect();
            let admins = role::Entity::find()
                .filter(role::Column::Name.eq(Account::ADMIN_ROLE))
                .filter(role::Column::UserKey.is_in(users.iter().map(|user| user.key)));
            let admins = admins.all(&self.db()).await?;
            for user in users {
                let import = imports.remove(&user.key);
                let key = UserKey(user.key);
                let was_imported = user.origin == name(Origin::Import);
                let has_changed_here =
                    import.as_ref().is_none_or(|import| import.epoch != user.epoch);
                existing.insert(
                    user.id,
                    ExistingUser {
                        key,
                        created_at: Timestamp(user.created_at),
                        is_admin: admins.iter().any(|row| row.user_key == key.0),
                        was_imported,
                        mark: import.map(|import| import.mark),
                        has_changed_here,
                    },
                );
            }
        }
        Ok(existing)
    }

    /// Returns the ids, among `ids`, of users who were imported and later deleted.
    pub async fn retired<'a>(&self, ids: &[&'a str]) -> Result<HashSet<&'a str>> {
        let mut retired = HashSet::new();
        if retired_id::Entity::find().one(&self.db()).await?.is_none() {
            return Ok(retired);
        }
        for chunk in ids.chunks(CHUNK) {
            let hashes: HashMap<_, _> = chunk.iter().map(|id| (fingerprint(id), *id)).collect();
            let rows = retired_id::Entity::find()
                .filter(retired_id::Column::IdHash.is_in(hashes.keys()))
                .all(&self.db())
                .await?;
            retired.extend(rows.iter().filter_map(|row| hashes.get(&row.id_hash)));
        }
        Ok(retired)
    }

    /// Returns the id of the user who holds each value. Values that nobody holds are left out.
    pub async fn holders(&self, uniques: Vec<UniqueValue>) -> Result<HashMap<UniqueValue, String>> {
        let mut kinds = HashMap::<_, HashMap<String, UniqueValue>>::new();
        for unique in uniques {
            let (kind, value) = match unique.clone() {
                UniqueValue::Id(id) => (("users", "key", "id", None), id),
                UniqueValue::Username(name) => (("users", "key", "username_canonical", None), name),
                UniqueValue::Email(email) => {
                    ((table(email::Entity), "user_key", "canonical", None), email)
                }
                UniqueValue::Passkey(id) => {
                    ((table(passkey::Entity), "user_key", "credential_id", None), id)
                }
                UniqueValue::Identity { authority, subject } => {
                    ((table(identity::Entity), "user_key", "subject", Some(authority)), subject)
                }
            };
            kinds.entry(kind).or_default().insert(value, unique);
        }
        let mut holders = HashMap::new();
        for ((table, owner, column, authority), uniques) in kinds {
            for chunk in in_order(uniques.keys().map(String::as_str)).chunks(CHUNK) {
                let mut query = Query::select();
                query.column((table, column)).column(("holder", "id")).from(table);
                query.join_as(
                    sea_orm::JoinType::InnerJoin,
                    user::Entity,
                    "holder",
                    Expr::col(("holder", "key")).equals((table, owner)),
                );
                query.and_where(Expr::col((table, column)).is_in(chunk.iter().copied()));
                query.and_where_option(
                    authority
                        .as_ref()
                        .map(|authority| Expr::col((table, "authority")).eq(authority)),
                );
                for row in self.db().query_all(&query).await? {
                    holders.extend(
                        uniques
                            .get(&row.try_get_by_index::<String>(0)?)
                            .cloned()
                            .zip(Some(row.try_get_by_index(1)?)),
                    );
                }
            }
        }
        Ok(holders)
    }
}

/// Sorts the values, so that each statement reads one contiguous range of an index.
fn in_order<'a>(values: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut values: Vec<_> = values.collect();
    values.sort_unstable();
    values
}

fn table(entity: impl EntityTrait) -> &'static str {
    entity.table_name()
}

impl Tx {
    pub async fn set_import_digest(&self, user: UserKey, epoch: i64, mark: &str) -> Result<()> {
        let row = import::ActiveModel {
            epoch: Set(epoch),
            mark: Set(mark.to_owned()),
            ..Default::default()
        };
        import::Entity::update_many()
            .set(row)
            .filter(import::Column::UserKey.eq(user.0))
            .exec(&self.db())
            .await?;
        Ok(())
    }

    /// Unlike a sign-in, an import may also lower an email's standing, if an earlier import set it.
    pub async fn set_imported_standing(
        &self,
        user: UserKey,
        address: &EmailWithStanding,
    ) -> Result<()> {
        email::Entity::update_many()
            .col_expr(email::Column::Standing, Expr::value(name(address.standing)))
            .filter(email::Column::UserKey.eq(user.0))
            .filter(email::Column::Canonical.eq(address.email.canonical()))
            .exec(&self.db())
            .await?;
        Ok(())
    }

    /// Records the imported ids of a user who is about to be deleted, and of the accounts that were
    /// merged into theirs, so that a later import can recognise them.
    pub(in crate::store::sql) async fn retire_imported_ids(&self, key: UserKey) -> Result<()> {
        let users = self.merged_users(key).await?.into_iter().chain(self.user(key).await?);
        for user in users.filter(|user| user.origin == Origin::Import).collect::<Vec<_>>() {
            let row = retired_id::ActiveModel { id_hash: Set(fingerprint(&user.id)) };
            retired_id::Entity::insert(row)
                .on_conflict_do_nothing()
                .exec_without_returning(&self.db())
                .await?;
        }
        Ok(())
    }
}
