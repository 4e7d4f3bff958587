//! A proxy's question: may this request pass?

use std::sync::Arc;

use derive_new::new;
use serde_json::json;

use crate::domain::oauth::{App, ClaimDestination, Scope};
use crate::domain::user::Person;
use crate::domain::{Claims, ErrorCode, Result, without_nulls};
use crate::flow::apps::{Apps, Caller};
use crate::flow::sessions::{Sessions, SignedIn};
use crate::flow::tokens::{Tokens, refused};
use crate::support::Secret;

pub struct ForwardAuthQuery<'a> {
    pub app: Option<&'a str>,
    pub api: Option<&'a str>,
    pub policy: Option<&'a str>,
}

/// Every place in which the request might say who it is from.
pub struct RequestCredentials<'a> {
    /// An error where `Authorization` is there but holds no bearer token.
    pub bearer: Result<Option<String>>,
    pub zumo: Option<&'a str>,
    pub in_query: Option<String>,
    pub cookie: Option<Secret>,
    pub origin: Option<&'a str>,
}

/// Whether an app's tokens are read from some place in a request.
type IsReadFor = fn(&App) -> bool;

enum Target<'a> {
    App(Arc<App>),
    Audience(&'a str),
}

/// Who passes, if the policy agrees.
struct VerifiedCaller {
    user: Option<(SignedIn, Person)>,
    scopes: Vec<String>,
    claims: Claims,
}

#[derive(new)]
pub struct ForwardAuth {
    apps: Apps,
    sessions: Sessions,
    tokens: Tokens,
}

impl ForwardAuth {
    /// Gives what a token would say now of whoever passes.
    pub async fn verify(
        &self,
        query: ForwardAuthQuery<'_>,
        credentials: RequestCredentials<'_>,
    ) -> Result<Claims> {
        let VerifiedCaller { user, scopes, claims } =
            self.identify(&self.target(&query).await?, credentials).await?;
        let Some(name) = query.policy else { return Ok(claims) };
        let Some(policy) = self.apps.policy(name) else {
            tracing::warn!("verify was asked for a policy that the settings do not have");
            return Err(ErrorCode::PolicyFailed.into());
        };
        match &user {
            Some((me, person)) => self.tokens.require_policy(me, person, policy, &scopes).await?,
            None if policy.allows(None, &scopes) => {}
            None => return Err(ErrorCode::PolicyFailed.into()),
        }
        Ok(claims)
    }

    async fn target(&self, query: &ForwardAuthQuery<'_>) -> Result<Target<'_>> {
        let target = match (query.app, query.api) {
            (None, None) => Some(Target::App(self.apps.default_app().unwrap_or(self.apps.braid()))),
            (Some(id), None) => self.apps.find(id).await?.map(Target::App),
            (None, Some(id)) => self
                .apps
                .apis()
                .iter()
                .find(|api| api.id == id)
                .map(|api| Target::Audience(&api.audience)),
            (Some(_), Some(_)) => None,
        };
        target.ok_or_else(|| refused("the proxy must name one app or api that the settings have"))
    }

    async fn identify(
        &self,
        target: &Target<'_>,
        credentials: RequestCredentials<'_>,
    ) -> Result<VerifiedCaller> {
        let RequestCredentials { bearer, zumo, in_query, cookie, origin } = credentials;
        let app = if let Target::App(app) = target { Some(&**app) } else { None };
        let places: [(Option<&str>, IsReadFor); 3] = [
            (bearer.as_ref().ok().and_then(Option::as_deref), |_| true),
            (zumo, |app| app.style.is_azure_mobile()),
            (in_query.as_deref(), |app| app.token_in_query),
        ];
        for (token, is_read_for) in places {
            if let Some(token) = token.filter(|_| app.is_none_or(is_read_for)) {
                return self.by_token(token, target, is_read_for).await;
            }
        }
        // The session is no token of a third party's, and carries no API's scopes.
        if let Some(app) = app.filter(|app| !app.is_third_party())
            && let Some(me) = self.sessions.by_cookie(cookie.as_ref()).await?
        {
            if matches!(self.apps.caller(origin).await?, Caller::AppOrigin(origin) if !app.has_origin(&origin))
            {
                return Err(ErrorCode::ForbiddenOrigin.into());
            }
            return self.verified_caller(&me, app, app, Scope::default_for(app).names).await;
        }
        bearer?;
        Err(match in_query {
            Some(_) => refused("this app does not allow a token in the query"),
            None => ErrorCode::Unauthenticated.into(),
        })
    }

    async fn by_token(
        &self,
        token: &str,
        target: &Target<'_>,
        is_read_for: IsReadFor,
    ) -> Result<VerifiedCaller> {
        let bearer = self.tokens.bearer(token).await?;
        let (is_meant, guarded) = match target {
            Target::App(app) => (bearer.is_for_app(app), &**app),
            Target::Audience(audience) => (bearer.is_for(audience), &*bearer.app),
        };
        if !is_meant {
            return Err(refused("the token is for another audience"));
        }
        if !is_read_for(guarded) {
            return Err(refused("this app's tokens must be sent in Authorization"));
        }
        let scopes = bearer.access.scopes.clone();
        match &bearer.signed_in {
            Some(me) => self.verified_caller(me, guarded, &bearer.app, scopes).await,
            None if guarded.id != bearer.app.id && !guarded.allows(None, &scopes) => {
                Err(ErrorCode::PolicyFailed.into())
            }
            None => Ok(VerifiedCaller {
                user: None,
                scopes,
                claims: without_nulls(json!({ "sub": bearer.app.id })),
            }),
        }
    }

    /// The guarded app decides who may pass; the one that holds the token, what may be told.
    async fn verified_caller(
        &self,
        me: &SignedIn,
        guarded: &App,
        holder: &App,
        scopes: Vec<String>,
    ) -> Result<VerifiedCaller> {
        let person =
            self.tokens.require_access(me, guarded, &scopes).await.map_err(|error| match error
                .code()
            {
                ErrorCode::SecondFactorRequired => refused("this app requires a second factor"),
                _ => error,
            })?;
        let mut claims = person.claims(
            ClaimDestination::AccessToken,
            holder,
            &scopes,
            self.apps.claim_destinations(),
        );
        // A guarded app gets the address in a header, with no `email_verified` beside it.
        if person.email.as_ref().is_some_and(|own| !own.standing.is_confirmed()) {
            claims.remove("email");
        }
        Ok(VerifiedCaller { user: Some((me.clone(), person)), scopes, claims })
    }
}
