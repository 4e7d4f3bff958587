//! The client credentials grant (RFC 6749 §4.4): an app that acts for itself.

use derive_new::new;

use super::grants::TokenSet;
use crate::domain::Result;
use crate::domain::oauth::{App, Scope, TokenRequest, scope, space_separated};
use crate::flow::apps::Apps;
use crate::flow::tokens::Tokens;

#[derive(new)]
pub struct ClientCredentialsGrant {
    apps: Apps,
    tokens: Tokens,
}

impl ClientCredentialsGrant {
    pub(super) async fn grant(&self, app: &App, request: &TokenRequest) -> Result<TokenSet> {
        let is_for_apis = |name: &String| !scope::BUILT_IN.contains(&name.as_str());
        // An app that also has other scopes gets the admin scope only by naming it. Otherwise a token
        // that is meant for one of those APIs would open the admin API too.
        let leaves_admin_out =
            space_separated(&request.scope.scope).is_empty() && app.scopes.iter().any(is_for_apis);
        let scopes = if leaves_admin_out { app.scopes.clone() } else { app.own_scopes() };
        let mut scope =
            Scope::requested(&request.scope, &App { scopes, ..app.clone() }, self.apps.apis())?;
        scope.names.retain(is_for_apis);
        let access = self.tokens.for_app(app, &scope).await?;
        Ok(TokenSet { access, id_token: None, refresh_token: None })
    }
}
