//! The refresh token grant (RFC 6749 §6), with rotation. Each use returns the next token of the family,
//! and the reuse of an old token revokes the whole family.

use std::sync::Arc;

use derive_new::new;

use super::grants::{Grants, TokenSet, expiry, grant_ended, revoke_reused_grant};
use super::refresh_token_format;
use crate::crypto::constant_time_eq;
use crate::domain::oauth::{
    App, Grant, GrantType, OAuthErrorCode, RefreshAge, RefreshFamily, TokenRequest, required,
};
use crate::domain::{ClientInfo, Error, Result};
use crate::flow::apps::Apps;
use crate::flow::sessions::Sessions;
use crate::store::sql::engine::Store;

fn reuse_detected() -> Error {
    OAuthErrorCode::InvalidGrant
        .because("the refresh token was used before, so its whole family is revoked")
}

#[derive(new)]
pub struct RefreshTokens {
    store: Store,
    apps: Apps,
    sessions: Sessions,
    grants: Arc<Grants>,
}

impl RefreshTokens {
    /// Returns the grant and the generation of a refresh token, if its HMAC is valid.
    pub(super) async fn find_refresh_token(&self, given: &str) -> Result<Option<(Grant, i64)>> {
        let Some((generation, id)) = refresh_token_format::decode(given) else { return Ok(None) };
        let is_genuine = |grant: &Grant| {
            let expected = grant.refresh.clone().map(|family| {
                refresh_token_format::encode(id, &RefreshFamily { generation, ..family })
            });
            expected.is_some_and(|expected| constant_time_eq(expected.expose(), given))
        };
        Ok(self.store.read().grant(id).await?.filter(is_genuine).map(|grant| (grant, generation)))
    }

    pub(super) async fn rotate_refresh_token(
        &self,
        app: &App,
        request: &TokenRequest,
        client: &ClientInfo,
    ) -> Result<TokenSet> {
        let found = self
            .find_refresh_token(required(&request.refresh_token, "refresh_token")?)
            .await?
            .filter(|(grant, _)| grant.app == app.id);
        let unknown = || {
            OAuthErrorCode::InvalidGrant
                .because("the refresh token is unknown, or is another app's")
        };
        let (ref grant, generation) = found.ok_or_else(unknown)?;
        if !grant.is_refreshable(app, self.store.now()) {
            return Err(grant_ended());
        }
        if grant.age_of(generation, self.store.now()) == RefreshAge::Reused {
            self.store
                .write(|tx| async move { revoke_reused_grant(&tx, grant, &client.actor()).await })
                .await?;
            return Err(reuse_detected());
        }
        let me = self.sessions.by_grant(grant).await?.ok_or_else(grant_ended)?;
        let scope = grant.scope.narrowed(&request.scope, app, self.apps.apis())?;
        let refresh = grant
            .refresh
            .clone()
            .map(|family| RefreshFamily { generation: generation + 1, ..family });
        let tokens = self
            .grants
            .tokens_of(
                &Grant { refresh, ..grant.clone() },
                &me,
                app,
                &scope,
                None,
                GrantType::RefreshToken,
            )
            .await?;

        let is_accepted = self.advance_generation(&grant.id, generation, app, client).await?;
        if is_accepted { Ok(tokens) } else { Err(reuse_detected()) }
    }

    /// Another request may have rotated the token since it was read, so the database decides. If the
    /// token was reused, revokes the grant and returns false.
    async fn advance_generation(
        &self,
        grant_id: &str,
        generation: i64,
        app: &App,
        client: &ClientInfo,
    ) -> Result<bool> {
        self.store
            .write(|tx| async move {
                if tx.renew_grant(grant_id, generation, expiry(app, true, tx.now)).await? {
                    return Ok(true);
                }
                let grant = tx.grant(grant_id).await?.filter(|grant| !grant.ended);
                let grant = grant.ok_or_else(grant_ended)?;
                if grant.age_of(generation, tx.now) == RefreshAge::JustReplaced {
                    return Ok(true);
                }
                revoke_reused_grant(&tx, &grant, &client.actor()).await.map(|()| false)
            })
            .await
    }
}
