//! Token introspection (RFC 7662).

use std::sync::Arc;

use derive_new::new;
use serde_json::json;

use super::client_authentication::{AppCaller, ClientAuthenticator};
use super::refresh_token::RefreshTokens;
use crate::domain::oauth::{App, OAuthErrorCode, TokenParameter, required};
use crate::domain::{Claims, Result, without_nulls};
use crate::flow::sessions::Sessions;
use crate::flow::tokens::Tokens;
use crate::store::sql::engine::Store;

#[derive(new)]
pub struct IntrospectionEndpoint {
    store: Store,
    sessions: Sessions,
    tokens: Tokens,
    clients: Arc<ClientAuthenticator>,
    refresh_tokens: Arc<RefreshTokens>,
}

impl IntrospectionEndpoint {
    /// Returns the token's claims, or `None` unless the token is active and was issued to the calling
    /// app or for its audience.
    pub async fn introspect(
        &self,
        caller: &AppCaller,
        request: &TokenParameter,
    ) -> Result<Option<Claims>> {
        let app = &*self.clients.authenticate(caller, &request.client).await?;
        if app.secret.is_none() {
            return Err(
                OAuthErrorCode::InvalidClient.because("only an app with a secret may introspect")
            );
        }
        let token = required(&request.token, "token")?;
        let Some(bearer) = self.tokens.live_access_token(token).await? else {
            return self.introspect_refresh(token, app).await;
        };
        if bearer.app.id != app.id && !bearer.is_for_app(app) {
            return Ok(None);
        }
        let mut claims = self.tokens.verified_claims(&bearer).await?;
        claims.insert("token_type".into(), "Bearer".into());
        Ok(Some(claims))
    }

    async fn introspect_refresh(&self, token: &str, app: &App) -> Result<Option<Claims>> {
        let Some((grant, number)) = self
            .refresh_tokens
            .find_refresh_token(token)
            .await?
            .filter(|(grant, _)| grant.app == app.id)
        else {
            return Ok(None);
        };
        let now = self.store.now();
        let family = grant.refresh.as_ref();
        let is_usable =
            grant.is_refreshable(app, now) && family.is_some_and(|family| family.is_valid(number));
        let is_newest = family.is_some_and(|family| family.newest == number);
        Ok(self.sessions.by_grant(&grant).await?.filter(|_| is_usable).map(|me| {
            without_nulls(json!({
                "iss": self.tokens.issuer(),
                "sub": me.user.id,
                "sid": grant.sid,
                "client_id": app.id,
                "scope": grant.scope.names.join(" "),
                "iat": is_newest.then(|| grant.used_at.seconds()),
                "exp": (grant.used_at + app.refresh_lifetime).seconds(),
            }))
        }))
    }
}
