//! A user with all that a token may tell of them, in one statement. Every token needs one, and a
//! statement costs more than the signature.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use braid_entity::{email, session, user};
use sea_orm::sea_query::{Expr, Query, SelectStatement};
use sea_orm::{
    ColumnTrait, ConnectionTrait, DbBackend, EntityTrait, ExprTrait, FromQueryResult, IdenStatic,
    Iterable, QueryResult, Statement, Value,
};

use super::rows::to_user;
use crate::crypto::fingerprint;
use crate::domain::signin::Session;
use crate::domain::user::{Person, Source, UserEmail, UserKey};
use crate::domain::{Result, text};
use crate::store::sql::engine::{Reads, from_json, parse};
use crate::store::sql::signin::to_session;
use crate::support::Secret;

#[derive(Clone, Copy)]
enum By {
    User,
    Sid,
    Cookie,
}

fn add_columns<E: EntityTrait>(query: &mut SelectStatement, prefix: &str) {
    for column in E::Column::iter() {
        query.expr_as(column.into_expr(), format!("{prefix}{}", column.as_str()));
    }
}

/// It has one parameter.
fn build(backend: DbBackend, by: By) -> String {
    let (roles, claims) = match backend {
        DbBackend::Postgres => (
            "json_object_agg(name, source)",
            "json_object_agg(name, json_build_array(source, value))",
        ),
        _ => (
            "json_group_object(name, source)",
            "json_group_object(name, json_array(source, json(value)))",
        ),
    };
    let mut query = Query::select();
    add_columns::<user::Entity>(&mut query, "user_");
    for (gathered, table) in [(roles, "roles"), (claims, "claims")] {
        query.expr_as(
            Expr::cust(format!("(SELECT {gathered} FROM {table} WHERE user_key = users.key)")),
            table,
        );
    }
    let is_theirs = |column: Expr| column.eq(user::Column::Key.into_expr());
    let is_primary =
        is_theirs(email::Column::UserKey.into_expr()).and(email::Column::IsPrimary.into_expr());
    query
        .columns([email::Column::Address.as_column_ref(), email::Column::Standing.as_column_ref()]);
    query.from(user::Entity).left_join(email::Entity, is_primary);
    if !matches!(by, By::User) {
        add_columns::<session::Entity>(&mut query, "session_");
        query.inner_join(session::Entity, is_theirs(session::Column::UserKey.into_expr()));
    }
    query.and_where(match by {
        By::User => user::Column::Key.eq(0),
        By::Sid => session::Column::Sid.eq(""),
        By::Cookie => session::Column::CookieHash.eq(""),
    });
    backend.build(&query).sql
}

fn gathered<T: serde::de::DeserializeOwned + Default>(row: &QueryResult, table: &str) -> Result<T> {
    Ok(row
        .try_get::<Option<serde_json::Value>>("", table)?
        .map(from_json)
        .transpose()?
        .unwrap_or_default())
}

impl Reads {
    async fn find_person(
        &self,
        by: By,
        value: impl Into<Value>,
    ) -> Result<Option<(Person, QueryResult)>> {
        static BUILT: [[OnceLock<String>; 3]; 2] = [const { [const { OnceLock::new() }; 3] }; 2];
        let backend = self.db().get_database_backend();
        let sql =
            BUILT[usize::from(self.is_postgres())][by as usize].get_or_init(|| build(backend, by));
        let statement = Statement::from_sql_and_values(backend, sql, [value.into()]);
        let Some(row) = self.db().query_one_raw(statement).await? else { return Ok(None) };
        let user = user::Model::from_query_result(&row, "user_")?;
        // Not in the statement, where it makes PostgreSQL scan a table that it has no statistics of yet.
        if user.merged_into.is_some() {
            return Ok(None);
        }
        let user = to_user(user)?;
        let mut roles: BTreeMap<String, Source> = gathered(&row, "roles")?;
        let mut claims: BTreeMap<String, (Source, serde_json::Value)> = gathered(&row, "claims")?;
        // What a provider gives is read from its identity, since it counts only in some sessions.
        let from_providers = roles.extract_if(.., |_, source| *source == Source::Provider).count()
            + claims.extract_if(.., |_, (source, _)| *source == Source::Provider).count();
        let mut person = Person {
            aliases: self.aliases(&user).await?,
            roles: roles.into_keys().collect(),
            custom: claims.into_iter().map(|(name, (_, value))| (name, value)).collect(),
            unapplied: match from_providers {
                0 => Vec::new(),
                _ => self.identity_entitlements(user.key).await?,
            },
            email: None,
            user,
        };
        if let Some(address) = row.try_get::<Option<String>>("", "address")? {
            let standing = parse("emails.standing", &row.try_get::<String>("", "standing")?)?;
            person.email = Some(UserEmail {
                email: parse("emails.address", &address)?,
                standing,
                primary: true,
            });
        }
        Ok(Some((person, row)))
    }

    pub async fn person(&self, user: UserKey) -> Result<Option<Person>> {
        Ok(self.find_person(By::User, user.0).await?.map(|(person, _)| person))
    }

    async fn in_session(&self, by: By, value: String) -> Result<Option<(Session, Person)>> {
        let Some((person, row)) = self.find_person(by, value).await? else { return Ok(None) };
        Ok(Some((to_session(session::Model::from_query_result(&row, "session_")?)?, person)))
    }

    pub async fn person_by_sid(&self, sid: &str) -> Result<Option<(Session, Person)>> {
        if text::is_identifier(sid) { self.in_session(By::Sid, sid.into()).await } else { Ok(None) }
    }

    pub async fn person_by_cookie(&self, cookie: &Secret) -> Result<Option<(Session, Person)>> {
        self.in_session(By::Cookie, fingerprint(cookie.expose())).await
    }
}
