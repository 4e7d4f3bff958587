//! The way out: the URL that sends a person to their provider.

use oauth2::basic::BasicClient;
use oauth2::{
    AuthUrl, ClientId, CsrfToken, PkceCodeChallenge, PkceCodeVerifier, RedirectUrl, Scope,
};
use serde::{Deserialize, Serialize};
use url::Url;

use super::Provider;
use crate::config::provider::{Protocol, ResponseMode};
use crate::support::random;

/// What must be kept until the person comes back.
#[derive(Serialize, Deserialize)]
pub struct TripSecrets {
    pub(super) verifier: Option<String>,
    pub(super) nonce: Option<String>,
}

#[derive(Default)]
pub struct AuthorizeOptions {
    /// Ask the provider to let the person pick among their accounts.
    pub choose_account: bool,
    pub login_hint: Option<String>,
}

impl Provider {
    pub async fn authorize(
        &self,
        state: &str,
        options: AuthorizeOptions,
    ) -> anyhow::Result<(Url, TripSecrets)> {
        let settings = &self.settings;
        let secrets = TripSecrets {
            verifier: settings.pkce.then(random::token),
            nonce: settings.nonce.then(random::token),
        };
        let client = BasicClient::new(ClientId::new(settings.client_id.clone()))
            .set_auth_uri(AuthUrl::from_url(self.endpoints().await?.authorize.clone()))
            .set_redirect_uri(RedirectUrl::new(self.callback_url.clone())?);
        let mut request = client
            .authorize_url(|| CsrfToken::new(state.to_owned()))
            .add_scopes(settings.scopes.iter().cloned().map(Scope::new));
        if let Some(verifier) = secrets.verifier.clone().map(PkceCodeVerifier::new) {
            request =
                request.set_pkce_challenge(PkceCodeChallenge::from_code_verifier_sha256(&verifier));
        }
        let mut params = settings.params.clone();
        if options.choose_account {
            params.extend(settings.choose_account_params.clone());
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
        Ok((request.url().0, secrets))
    }
}
