//! Client authentication (RFC 6749 §2.3): finds the app that sent a request, and checks its secret.

use std::sync::Arc;

use derive_new::new;
use percent_encoding::percent_decode_str;

use crate::crypto::{constant_time_eq, fingerprint};
use crate::domain::oauth::{App, AppSecret, ClientFields, OAuthErrorCode};
use crate::domain::{ClientInfo, Result};
use crate::flow::apps::{Apps, ClientSecretLimits};
use crate::support::Secret;

/// The client id and secret from an HTTP Basic `Authorization` header, not yet form-decoded.
pub struct BasicCredentials {
    pub id: String,
    pub secret: Secret,
}

/// The parts of an app's request that client authentication needs, apart from the form fields.
pub struct AppCaller {
    pub basic: Option<BasicCredentials>,
    pub client: ClientInfo,
}

fn form_decoded(text: &str) -> String {
    percent_decode_str(&text.replace('+', " ")).decode_utf8_lossy().into_owned()
}

#[derive(new)]
pub struct ClientAuthenticator {
    apps: Apps,
    client_secrets: Arc<ClientSecretLimits>,
}

impl ClientAuthenticator {
    pub(super) async fn authenticate(
        &self,
        AppCaller { basic, client }: &AppCaller,
        fields: &ClientFields,
    ) -> Result<Arc<App>> {
        let mut id = fields.client_id.clone();
        let mut secrets = Vec::from_iter(fields.client_secret.clone());
        if let Some(basic) = basic {
            let named = form_decoded(&basic.id);
            if !secrets.is_empty() || id.is_some_and(|id| id != named) {
                return Err(OAuthErrorCode::InvalidRequest
                    .because("send the client's credentials in one way only"));
            }
            // RFC 6749 §2.3.1 requires a form-encoded secret, but many clients do not encode it. Try both.
            let secret = basic.secret.expose();
            secrets.extend(
                (!secret.is_empty())
                    .then(|| [form_decoded(secret), secret.to_owned()])
                    .into_iter()
                    .flatten(),
            );
            id = Some(named);
        }
        let is_given =
            |hash: &str| secrets.iter().any(|given| constant_time_eq(fingerprint(given), hash));
        let refused =
            || OAuthErrorCode::InvalidClient.because("the client id or secret is missing or wrong");
        let app = self.apps.named_or_default(id.as_deref()).await?.ok_or_else(refused)?;
        let is_authentic = match &app.secret {
            Some(AppSecret::Configured(own)) => is_given(&fingerprint(own.expose())),
            Some(AppSecret::Hashed(hash)) => is_given(hash),
            None => secrets.is_empty(),
        };
        if app.secret.is_some() && !secrets.is_empty() {
            self.client_secrets.check(&app, client, is_authentic).await?;
        }
        if is_authentic { Ok(app) } else { Err(refused()) }
    }
}
