//! Which app is asking (RFC 6749 §2.3).

use std::sync::Arc;

use percent_encoding::percent_decode_str;

use super::token_endpoint::OAuth;
use crate::crypto::{fingerprint, same_secret};
use crate::domain::oauth::{App, AppSecret, Fault, Parameters};
use crate::domain::{Client, Result};
use crate::support::Secret;

/// As they stand in the header.
pub struct BasicCredentials {
    pub id: String,
    pub secret: Secret,
}

/// A request from an app's own code.
pub struct ClientRequest {
    pub basic: Option<BasicCredentials>,
    pub parameters: Parameters,
    pub client: Client,
}

fn form_decoded(text: &str) -> String {
    percent_decode_str(&text.replace('+', " ")).decode_utf8_lossy().into_owned()
}

impl OAuth {
    pub(super) async fn authenticate(
        &self,
        ClientRequest { basic, parameters, client }: &ClientRequest,
    ) -> Result<Arc<App>> {
        let (mut id, mut secrets) =
            (parameters.owned("client_id")?, Vec::from_iter(parameters.owned("client_secret")?));
        if let Some(basic) = basic {
            let named = form_decoded(&basic.id);
            if !secrets.is_empty() || id.is_some_and(|id| id != named) {
                return Err(
                    Fault::InvalidRequest.because("send the client's credentials in one way only")
                );
            }
            // The RFC has a secret encoded here, and many clients leave it as it is.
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
            |hash: &str| secrets.iter().any(|given| same_secret(fingerprint(given), hash));
        let refused =
            || Fault::InvalidClient.because("the client id or secret is missing or wrong");
        let app = self.apps.named_or_default(id.as_deref()).await?.ok_or_else(refused)?;
        let is_authentic = match &app.secret {
            Some(AppSecret::Written(own)) => is_given(&fingerprint(own.expose())),
            Some(AppSecret::Hashed(hash)) => is_given(hash),
            None => secrets.is_empty(),
        };
        if app.secret.is_some() && !secrets.is_empty() {
            self.client_secrets.check(&app, client, is_authentic).await?;
        }
        if is_authentic { Ok(app) } else { Err(refused()) }
    }
}
