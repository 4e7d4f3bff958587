//! Asking about a token, and giving one up: userinfo, introspection (RFC 7662) and revocation (RFC 7009).

use serde_json::json;

use super::client_authentication::ClientRequest;
use super::token_endpoint::OAuth;
use crate::domain::oauth::{App, Fault, Place, RefreshAge, scope};
use crate::domain::{Claims, Error, Result, present};
use crate::flow::tokens::Bearer;

impl OAuth {
    pub async fn userinfo(&self, token: &str) -> Result<Claims> {
        let bearer = self.tokens.bearer(token).await?;
        if !bearer.has_scope(scope::OPENID) {
            return Err(Fault::InsufficientScope.because("the token lacks the scope openid"));
        }
        let person = self.sessions.person(bearer.user()?).await?;
        Ok(person.claims(
            Place::Userinfo,
            &bearer.app,
            &bearer.access.scopes,
            self.apps.claim_destinations(),
        ))
    }

    async fn live_access_token(&self, token: &str) -> Result<Option<Bearer>> {
        match self.tokens.bearer(token).await {
            Err(Error::Protocol(..)) => Ok(None),
            other => other.map(Some),
        }
    }

    /// `None` unless the token is live, and was given to this app or is meant for its audience.
    pub async fn introspect(&self, request: &ClientRequest) -> Result<Option<Claims>> {
        let app = &*self.authenticate(request).await?;
        if app.secret.is_none() {
            return Err(Fault::InvalidClient.because("only an app with a secret may introspect"));
        }
        let token = request.parameters.require("token")?;
        let Some(bearer) = self.live_access_token(token).await? else {
            return self.introspect_refresh(token, app).await;
        };
        if bearer.app.id != app.id && !bearer.is_for_app(app) {
            return Ok(None);
        }
        let mut claims = self.tokens.believed_claims(&bearer).await?;
        claims.insert("token_type".into(), "Bearer".into());
        Ok(Some(claims))
    }

    async fn introspect_refresh(&self, token: &str, app: &App) -> Result<Option<Claims>> {
        let Some((grant, generation)) =
            self.find_refresh(token).await?.filter(|(grant, _)| grant.app == app.id)
        else {
            return Ok(None);
        };
        let now = self.store.now();
        let is_usable =
            grant.is_refreshable(app, now) && grant.age_of(generation, now) == RefreshAge::Newest;
        Ok(self.sessions.by_grant(&grant).await?.filter(|_| is_usable).map(|me| {
            present(json!({
                "iss": self.tokens.issuer,
                "sub": me.user.id,
                "sid": grant.sid,
                "client_id": app.id,
                "scope": grant.scope.names.join(" "),
                "iat": grant.used_at.seconds(),
                "exp": (grant.used_at + app.refresh_lifetime).seconds(),
            }))
        }))
    }

    /// A refresh token takes its whole grant with it. An unknown token is no error.
    pub async fn revoke(&self, request: &ClientRequest) -> Result<()> {
        let (app, token) =
            (&*self.authenticate(request).await?, request.parameters.require("token")?);
        let require_own = |holder: &str| match holder == app.id {
            true => Ok(()),
            false => Err(Fault::InvalidGrant.because("the token is another app's")),
        };
        if let Some((grant, _)) = &self.find_refresh(token).await? {
            require_own(&grant.app)?;
            self.store.write(|tx| async move { tx.end_grant(&grant.id).await }).await?;
        } else if let Some(bearer) = &self.live_access_token(token).await? {
            require_own(&bearer.app.id)?;
            self.store
                .write(|tx| async move { tx.spend_token(&bearer.jti, bearer.expires).await })
                .await?;
        }
        Ok(())
    }
}
