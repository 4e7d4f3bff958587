//! The only access tokens that are stored: opaque tokens, and the ids of revoked or used tokens.

use braid_entity::{opaque_token, revoked_token};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryTrait, Set, TryInsertResult};

use crate::crypto::fingerprint;
use crate::domain::users::UserKey;
use crate::domain::{Claims, Result};
use crate::store::sql::engine::{Lookup, PARAMETER, Reads, Tx, from_json, to_json};
use crate::support::{Secret, Timestamp};

static REVOKED: Lookup<()> = Lookup::of_existence(|_| {
    revoked_token::Entity::find().filter(revoked_token::Column::JtiHash.eq(PARAMETER)).into_query()
});

impl Reads {
    pub async fn opaque_token(&self, token: &str) -> Result<Option<Claims>> {
        let row =
            opaque_token::Entity::find_by_id(fingerprint(token)).one(&self.db_by_key()).await?;
        row.map(|row| from_json(row.claims)).transpose()
    }

    pub async fn is_revoked(&self, jti: &str) -> Result<bool> {
        Ok(self.look_up(&REVOKED, [fingerprint(jti).into()]).await?.is_some())
    }
}

impl Tx {
    pub async fn add_opaque_token(
        &self,
        token: &Secret,
        user: Option<UserKey>,
        claims: &Claims,
        expires: Timestamp,
    ) -> Result<()> {
        let row = opaque_token::ActiveModel {
            token_hash: Set(fingerprint(token.expose())),
            user_key: Set(user.map(|key| key.0)),
            claims: Set(to_json(claims)?),
            expires_at: Set(expires.0),
        };
        opaque_token::Entity::insert(row).exec_without_returning(&self.db()).await?;
        Ok(())
    }

    /// Marks a token as unusable: an access token that is revoked, or a provider's ID token that is
    /// exchanged. Returns false if it was already marked.
    pub async fn consume_token(&self, jti: &str, expires: Timestamp) -> Result<bool> {
        let row = revoked_token::ActiveModel {
            jti_hash: Set(fingerprint(jti)),
            expires_at: Set(expires.0),
        };
        let inserted = revoked_token::Entity::insert(row)
            .on_conflict_do_nothing()
            .exec_without_returning(&self.db())
            .await?;
        Ok(matches!(inserted, TryInsertResult::Inserted(1)))
    }
}
