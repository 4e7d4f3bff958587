//! Builds the authorization request (RFC 6749 §4.1.1): the URL that sends a person to their provider.

use oauth2::basic::BasicClient;
use oauth2::{
    AuthUrl, ClientId, CsrfToken, PkceCodeChallenge, PkceCodeVerifier, RedirectUrl, Scope,
};
use serde::{Deserialize, Serialize};
use url::Url;

use super::client::OAuthClient;
use crate::config::provider::{Protocol, ResponseMode};
use crate::domain::oauth::distinct;
use crate::support::random;
use crate::upstream::start_options::AuthorizeOptions;

/// The values of an authorization request that must be kept until the callback.
#[derive(Serialize, Deserialize)]
pub struct RequestSecrets {
    pub(in crate::upstream) verifier: Option<String>,
    pub(in crate::upstream) nonce: Option<String>,
    pub(in crate::upstream) more_scopes: Vec<String>,
}

impl OAuthClient {
    pub(in crate::upstream) fn scopes_with(&self, more: &[String]) -> Vec<String> {
        distinct(self.settings.scopes.iter().chain(more).map(String::as_str))
    }

    pub(in crate::upstream) async fn authorization_url(
        &self,
        state: &str,
        options: AuthorizeOptions,
    ) -> anyhow::Result<(Url, RequestSecrets)> {
        let settings = &self.settings;
        let secrets = RequestSecrets {
            verifier: settings.pkce.then(random::token),
            nonce: settings.nonce.then(random::token),
            more_scopes: options.more_scopes.clone().unwrap_or_default(),
        };
        let client = BasicClient::new(ClientId::new(settings.client_id.clone()))
            .set_auth_uri(AuthUrl::from_url(self.endpoints().await?.authorize.clone()))
            .set_redirect_uri(RedirectUrl::new(self.callback_url.clone())?);
        let mut request = client.authorize_url(|| CsrfToken::new(state.to_owned())).add_scopes(
            Some(self.scopes_with(&secrets.more_scopes).join(&settings.scope_separator))
                .filter(|all| !all.is_empty())
                .map(Scope::new),
        );
        if let Some(verifier) = secrets.verifier.clone().map(PkceCodeVerifier::new) {
            request =
                request.set_pkce_challenge(PkceCodeChallenge::from_code_verifier_sha256(&verifier));
        }
        let mut params = settings.params.clone();
        if options.choose_account {
            params.extend(settings.choose_account_params.clone());
        }
        params.extend(settings.offline.params.clone());
        if options.more_scopes.is_some() {
            params.extend(settings.offline.consent_params.clone());
        }
        let hint = options.login_hint.filter(|_| settings.protocol == Protocol::Oidc);
        params.extend(hint.map(|hint| ("login_hint".into(), hint)));
        params.extend(secrets.nonce.clone().map(|nonce| ("nonce".into(), nonce)));
        if settings.response_mode == ResponseMode::FormPost {
            params.insert("response_mode".into(), "form_post".into());
        }
        for (name, value) in params {
            request = request.add_extra_param(name, value);
        }
        // Every provider decodes %20 as a space, but some do not decode + as one.
        let mut url = request.url().0;
        url.set_query(url.query().map(|query| query.replace('+', "%20")).as_deref());
        Ok((url, secrets))
    }
}
