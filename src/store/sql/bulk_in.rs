//! Whole users, many at a time, in a few statements a table.

use std::collections::HashMap;

use braid_entity::{
    authenticator, claim, consent, email, identity, import, passkey, password, recovery_code, role,
    search_term, user,
};
use futures_util::TryStreamExt;
use futures_util::stream::FuturesOrdered;
use sea_orm::{ActiveModelTrait, ConnectionTrait, DbErr, EntityTrait, QueryTrait, Set};

use super::users::profile_columns;
use super::{Tx, name, to_json};
use crate::domain::record::{IdentityRecord, Moment, UserRecord};
use crate::domain::{Error, Origin, ProviderIdentity, Result, UserKey, search};
use crate::support::{Secret, random};

/// Rows a statement. Full ones are all alike, so they are prepared once.
const CHUNK: usize = 100;

impl Tx {
    async fn insert_all<A: ActiveModelTrait>(
        &self,
        rows: impl IntoIterator<Item = A>,
    ) -> Result<()> {
        let mut rows = rows.into_iter().peekable();
        // The next statement is built while the last one runs.
        let db = self.db();
        let mut running = FuturesOrdered::new();
        while rows.peek().is_some() {
            let chunk: Vec<A> = rows.by_ref().take(CHUNK).collect();
            running.push_back(A::Entity::insert_many(chunk).exec_without_returning(&db));
            if running.len() > 1 {
                running.try_next().await?;
            }
        }
        running.try_next().await?;
        Ok(())
    }

    fn or_now(&self, at: Option<Moment>) -> i64 {
        at.map_or(self.now, |at| at.0).0
    }

    fn user_row(&self, id: &str, record: &UserRecord) -> user::ActiveModel {
        user::ActiveModel {
            id: Set(id.to_owned()),
            disabled: Set(record.disabled),
            origin: Set(name(record.origin.unwrap_or(Origin::Import))),
            epoch: Set(0),
            created_at: Set(self.or_now(record.created_at)),
            last_sign_in_at: Set(record.last_sign_in_at.map(|at| at.0.0)),
            has_aliases: Set(!record.aliases.is_empty()),
            ..profile_columns(&record.details(), &record.picture)
        }
    }

    fn identity_row(&self, user: i64, own: &IdentityRecord) -> Result<identity::ActiveModel> {
        Ok(identity::ActiveModel {
            user_key: Set(user),
            authority: Set(own.authority.clone()),
            subject: Set(own.subject.clone()),
            provider: Set(own.provider.clone()),
            rule: Set(name(own.rule)),
            profile: Set(to_json(&own.profile)?),
            entitlements: Set(serde_json::to_string(&own.entitlements).map_err(Error::internal)?),
            created_at: Set(self.or_now(own.created_at)),
            last_used_at: Set(self.or_now(own.last_used_at)),
            ..Default::default()
        })
    }

    pub async fn add_identity_record(
        &self,
        user: UserKey,
        identity: &IdentityRecord,
    ) -> Result<()> {
        self.insert_all([self.identity_row(user.0, identity)?]).await
    }

    /// Gives SQLite room, from now on, to change many pages of its indexes and write each once.
    pub async fn expect_bulk(&self) -> Result<()> {
        if !self.is_postgres() {
            self.db()
                .execute_unprepared("PRAGMA cache_size = -64000; PRAGMA wal_autocheckpoint = 80000")
                .await?;
        }
        Ok(())
    }

    async fn add_users(&self, records: &[&UserRecord]) -> Result<Vec<i64>> {
        let mut keys = Vec::new();
        for chunk in records.chunks(CHUNK) {
            let rows: Vec<_> =
                chunk.iter().map(|record| self.user_row(&record.id, record)).collect();
            let insert = user::Entity::insert_many(rows);
            if self.is_postgres() {
                let added = insert.exec_with_returning(&self.db()).await?;
                let by_id: HashMap<_, _> = added.iter().map(|row| (&row.id, row.key)).collect();
                for record in chunk {
                    keys.push(*by_id.get(&record.id).ok_or(DbErr::RecordNotInserted)?);
                }
            } else {
                // With one writer they are consecutive, and rows that are not returned cost nothing.
                let last =
                    self.db().execute(&insert.into_query()).await?.last_insert_id().cast_signed();
                keys.extend(last + 1 - chunk.len() as i64..=last);
            }
        }
        Ok(keys)
    }

    /// Each with the mark of its import, if it has one. Gives their keys, in order.
    pub async fn add_records(
        &self,
        records: &[(&UserRecord, Option<String>)],
    ) -> Result<Vec<UserKey>> {
        let keys =
            self.add_users(&records.iter().map(|(record, _)| *record).collect::<Vec<_>>()).await?;
        let users: Vec<(i64, &UserRecord)> =
            keys.iter().zip(records).map(|(key, (record, _))| (*key, *record)).collect();
        let marks = keys.iter().zip(records).filter_map(|(key, (_, mark))| {
            Some(import::ActiveModel {
                user_key: Set(*key),
                epoch: Set(0),
                mark: Set(mark.clone()?),
            })
        });
        self.insert_all(marks.collect::<Vec<_>>()).await?;
        self.add_facts(&users).await?;
        self.add_ways_in(&users).await?;
        Ok(users.into_iter().map(|(key, _)| UserKey(key)).collect())
    }

    async fn add_facts(&self, users: &[(i64, &UserRecord)]) -> Result<()> {
        let (mut aliases, mut terms, mut roles, mut claims, mut consents) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for &(key, record) in users {
            let user_key = || Set(key);
            for id in &record.aliases {
                aliases.push(user::ActiveModel {
                    merged_into: Set(Some(key)),
                    ..self.user_row(id, &UserRecord::default())
                });
            }
            terms.extend(
                search::terms(&record.details(), record.emails.iter().map(|own| &own.email))
                    .into_iter()
                    .map(|term| (term, key)),
            );
            for (role, source) in &record.roles {
                roles.push(role::ActiveModel {
                    user_key: user_key(),
                    name: Set(role.clone()),
                    source: Set(name(*source)),
                });
            }
            for (claim, own) in &record.claims {
                claims.push(claim::ActiveModel {
                    user_key: user_key(),
                    name: Set(claim.clone()),
                    value: Set(own.value.clone()),
                    source: Set(name(own.source)),
                });
            }
            for (app, own) in &record.consents {
                consents.push(consent::ActiveModel {
                    user_key: user_key(),
                    app: Set(app.clone()),
                    scopes: Set(to_json(&own.scopes)?),
                    given_at: Set(own.given_at.0.0),
                });
            }
        }
        terms.sort_unstable();
        let terms: Vec<_> = terms
            .into_iter()
            .map(|(term, key)| search_term::ActiveModel { term: Set(term), user_key: Set(key) })
            .collect();
        self.insert_all(terms).await?;
        self.insert_all(aliases).await?;
        self.insert_all(roles).await?;
        self.insert_all(claims).await?;
        self.insert_all(consents).await
    }

    async fn add_ways_in(&self, users: &[(i64, &UserRecord)]) -> Result<()> {
        let (mut emails, mut identities, mut passwords) = (Vec::new(), Vec::new(), Vec::new());
        let (mut authenticators, mut passkeys, mut codes) = (Vec::new(), Vec::new(), Vec::new());
        for &(key, record) in users {
            let user_key = || Set(key);
            emails.extend(record.emails.iter().map(|own| email::ActiveModel {
                user_key: user_key(),
                address: Set(own.email.as_str().to_owned()),
                canonical: Set(own.email.canonical().to_owned()),
                standing: Set(name(own.standing)),
                is_primary: Set(own.primary),
                created_at: Set(self.now.0),
                ..Default::default()
            }));
            for own in &record.identities {
                identities.push(self.identity_row(key, own)?);
            }
            passwords.extend(record.password_hash.clone().map(|hash| password::ActiveModel {
                user_key: user_key(),
                hash: Set(hash),
                stamp: Set(random::stamp()),
                failures: Set(0),
                ..Default::default()
            }));
            if let Some(own) = &record.authenticator {
                authenticators.push(authenticator::ActiveModel {
                    created_at: Set(self.or_now(own.created_at)),
                    ..self.authenticator_row(
                        UserKey(key),
                        &Secret::new(&own.seed),
                        own.last_step,
                    )?
                });
            }
            passkeys.extend(record.passkeys.iter().cloned().map(|own| passkey::ActiveModel {
                user_key: user_key(),
                name: Set(own.name),
                credential_id: Set(own.credential_id),
                handle: Set(own.handle),
                record: Set(own.record),
                created_at: Set(own.created_at.0.0),
                last_used_at: Set(own.last_used_at.map(|at| at.0.0)),
                ..Default::default()
            }));
            codes.extend(record.recovery_code_hashes.iter().map(|hash| {
                recovery_code::ActiveModel { user_key: user_key(), hash: Set(hash.clone()) }
            }));
        }
        self.insert_all(emails).await?;
        self.insert_all(identities).await?;
        self.insert_all(passwords).await?;
        self.insert_all(authenticators).await?;
        self.insert_all(passkeys).await?;
        self.insert_all(codes).await?;
        for (_, record) in users {
            for own in
                record.identities.iter().filter(|own| !own.tokens.is_empty()).collect::<Vec<_>>()
            {
                let at = ProviderIdentity {
                    provider: own.provider.clone(),
                    authority: own.authority.clone(),
                    subject: own.subject.clone(),
                };
                let Some(identity) = self.identity(&at).await? else { continue };
                for tokens in &own.tokens {
                    self.set_provider_tokens(identity.key, tokens).await?;
                }
            }
        }
        Ok(())
    }
}
