use std::sync::Arc;

use super::client_authentication::ClientRequest;
use super::grants;
use super::grants::TokenSet;
use crate::domain::oauth::{App, Fault, GrantType, Scope, scope};
use crate::domain::{Code, Error, Result, Visitor};
use crate::flow::apps::{Apps, ClientSecretLimits};
use crate::flow::limits::Limits;
use crate::flow::sessions::Sessions;
use crate::flow::signin::SignIn;
use crate::flow::tokens::Tokens;
use crate::flow::users::Ways;
use crate::store::sql::engine::Store;
use crate::store::state::SharedState;

pub struct OAuth {
    pub store: Store,
    pub state: SharedState,
    pub apps: Apps,
    pub sessions: Sessions,
    pub tokens: Tokens,
    pub limits: Limits,
    pub client_secrets: ClientSecretLimits,
    pub ways: Ways,
    pub signin: Arc<SignIn>,
}

/// The token endpoint has one name for every refusal that is about the user (RFC 6749 §5.2).
pub(super) fn as_invalid_grant(error: Error) -> Error {
    match error.code() {
        Code::Unauthenticated | Code::Expired => grants::has_ended(),
        Code::PolicyFailed | Code::SecondFactorRequired => {
            Fault::InvalidGrant.because(Fault::of(&error).1.to_owned())
        }
        _ => error,
    }
}

impl OAuth {
    pub async fn token(&self, request: &ClientRequest, visitor: &Visitor) -> Result<TokenSet> {
        let parameters = &request.parameters;
        let unsupported =
            |_| Fault::UnsupportedGrantType.because("discovery lists the grant types");
        let grant = parameters.require("grant_type")?.parse().map_err(unsupported)?;
        let app = &*self.authenticate(request).await?;
        // A token exchange may end in a code, and then that is the only kind which the app is ever given.
        let ends_exchange =
            grant == GrantType::AuthorizationCode && app.grants.contains(&GrantType::TokenExchange);
        if !ends_exchange {
            app.require_grant(grant)?;
        }
        let tokens = match grant {
            GrantType::AuthorizationCode => self.redeem_code(app, parameters, visitor).await,
            GrantType::RefreshToken => self.refresh(app, parameters, &visitor.client).await,
            GrantType::DeviceCode => self.poll_device(app, parameters).await,
            GrantType::Password => self.by_password(app, parameters, visitor).await,
            GrantType::TokenExchange => self.exchange(app, parameters, visitor).await,
            GrantType::ClientCredentials => {
                // Only by name, or a token that is meant for some API would open the admin API too.
                let has_others =
                    app.scopes.iter().any(|name| !scope::BUILT_IN.contains(&name.as_str()));
                let is_implied = parameters.words("scope")?.is_empty() && has_others;
                let itself = App {
                    scopes: if is_implied { app.scopes.clone() } else { app.own_scopes() },
                    ..app.clone()
                };
                let mut scope = Scope::requested(parameters, &itself, self.apps.apis())?;
                scope.names.retain(|name| !scope::BUILT_IN.contains(&name.as_str()));
                self.tokens.for_app(app, &scope).await.map(|access| TokenSet {
                    access,
                    id_token: None,
                    refresh_token: None,
                })
            }
        };
        tokens.map_err(as_invalid_grant)
    }

    /// For discovery. RFC 9700 rules out `password`, so it is named only where an app has it.
    pub async fn grant_types(&self) -> impl Iterator<Item = GrantType> {
        let has_password = self.ways.own.passwords && self.apps.has_password_grant().await;
        <GrantType as strum::IntoEnumIterator>::iter()
            .filter(move |grant| *grant != GrantType::Password || has_password)
    }
}
