//! Refresh tokens. Each use gives the next of its family, and a spent one ends them all.

use super::grants::{TokenSet, end_as_reused, expiry, has_ended};
use super::token_endpoint::OAuth;
use crate::crypto::{keyed_digest, same_secret};
use crate::domain::oauth::{App, Fault, Grant, GrantType, Parameters, Refresh, RefreshAge};
use crate::domain::{Client, Error, Result};
use crate::support::Secret;

const PREFIX: &str = "braid_rt_";

/// A spent token is recognised for as long as its grant lives, with nothing stored for it.
pub(super) fn token(grant_id: &str, Refresh { key, generation }: &Refresh) -> Secret {
    let proof = keyed_digest(key, &generation.to_string());
    Secret::new(format!("{PREFIX}{generation}-{proof}-{grant_id}"))
}

fn spent() -> Error {
    Fault::InvalidGrant.because("the refresh token was used before, so its whole family is revoked")
}

impl OAuth {
    /// The grant of a refresh token, and the token's number.
    pub(super) async fn find_refresh(&self, given: &str) -> Result<Option<(Grant, i64)>> {
        let read = || {
            let (generation, rest) = given.strip_prefix(PREFIX)?.split_once('-')?;
            Some((generation.parse().ok()?, rest.split_once('-')?.1))
        };
        let Some((generation, id)) = read() else { return Ok(None) };
        let is_genuine = |grant: &Grant| {
            let expected =
                grant.refresh.clone().map(|family| token(id, &Refresh { generation, ..family }));
            expected.is_some_and(|expected| same_secret(expected.expose(), given))
        };
        Ok(self.store.read().grant(id).await?.filter(is_genuine).map(|grant| (grant, generation)))
    }

    pub(super) async fn refresh(
        &self,
        app: &App,
        parameters: &Parameters,
        client: &Client,
    ) -> Result<TokenSet> {
        let found = self
            .find_refresh(parameters.require("refresh_token")?)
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
        let scope = grant.scope.narrowed(parameters, app, self.apps.apis())?;
        let refresh =
            grant.refresh.clone().map(|family| Refresh { generation: generation + 1, ..family });
        let tokens = self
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
