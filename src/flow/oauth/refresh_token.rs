//! Refresh tokens. Each use gives the next of its family, and a spent one ends them all.

use std::sync::Arc;

use derive_new::new;

use super::grants::{Grants, TokenSet, end_as_reused, expiry, has_ended};
use super::refresh_token_format;
use crate::crypto::same_secret;
use crate::domain::oauth::{
    App, Fault, Grant, GrantType, Refresh, RefreshAge, TokenRequest, required,
};
use crate::domain::{Client, Error, Result};
use crate::flow::apps::Apps;
use crate::flow::sessions::Sessions;
use crate::store::sql::engine::Store;

fn spent() -> Error {
    Fault::InvalidGrant.because("the refresh token was used before, so its whole family is revoked")
}

#[derive(new)]
pub struct RefreshTokens {
    store: Store,
    apps: Apps,
    sessions: Sessions,
    grants: Arc<Grants>,
}

impl RefreshTokens {
    /// The grant of a refresh token, and the token's number.
    pub(super) async fn find_refresh(&self, given: &str) -> Result<Option<(Grant, i64)>> {
        let Some((generation, id)) = refresh_token_format::decode(given) else { return Ok(None) };
        let is_genuine = |grant: &Grant| {
            let expected = grant
                .refresh
                .clone()
                .map(|family| refresh_token_format::encode(id, &Refresh { generation, ..family }));
            expected.is_some_and(|expected| same_secret(expected.expose(), given))
        };
        Ok(self.store.read().grant(id).await?.filter(is_genuine).map(|grant| (grant, generation)))
    }

    pub(super) async fn rotate(
        &self,
        app: &App,
        request: &TokenRequest,
        client: &Client,
    ) -> Result<TokenSet> {
        let found = self
            .find_refresh(required(&request.refresh_token, "refresh_token")?)
            .await?
            .filter(|(grant, _)| grant.app == app.id);
        let unknown =
            || Fault::InvalidGrant.because("the refresh token is unknown, or is another app's");
        let (ref grant, generation) = found.ok_or_else(unknown)?;
        if !grant.is_refreshable(app, self.store.now()) {
            return Err(has_ended());
        }
        if grant.age_of(generation, self.store.now()) == RefreshAge::Spent {
            self.store
                .write(|tx| async move { end_as_reused(&tx, grant, &client.actor()).await })
                .await?;
            return Err(spent());
        }
        let me = self.sessions.by_grant(grant).await?.ok_or_else(has_ended)?;
        let scope = grant.scope.narrowed(&request.scope, app, self.apps.apis())?;
        let refresh =
            grant.refresh.clone().map(|family| Refresh { generation: generation + 1, ..family });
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

        let is_good = self.store.write(|tx| async move {
            let grant = tx
                .lock_grant(&grant.id)
                .await?
                .filter(|grant| !grant.ended)
                .ok_or_else(has_ended)?;
            match grant.age_of(generation, tx.now) {
                RefreshAge::Newest => {
                    tx.renew_grant(&grant.id, generation + 1, expiry(app, true, tx.now)).await?
                }
                RefreshAge::JustReplaced => {}
                RefreshAge::Spent => {
                    return end_as_reused(&tx, &grant, &client.actor()).await.map(|()| false);
                }
            }
            Ok(true)
        });
        if is_good.await? { Ok(tokens) } else { Err(spent()) }
    }
}
