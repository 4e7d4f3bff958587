//! The client secret: either the configured value, or a JWT signed for each request, as Apple requires.

use std::time::Duration;

use anyhow::Context;
use jsonwebtoken::{Algorithm, EncodingKey, Header};
use serde_json::json;

use super::client::OAuthClient;
use crate::config::provider::Credential;
use crate::support::Secret;

const LIFETIME: Duration = Duration::from_secs(10 * 60);
/// `iat` is set this far in the past, so that a provider whose clock is behind ours still accepts it.
const CLOCK_SKEW: Duration = Duration::from_secs(60);

impl OAuthClient {
    /// Returns the client secret. `client_id` is an argument because one Apple key signs for all of
    /// a team's client ids.
    pub(in crate::upstream) fn client_secret(
        &self,
        client_id: &str,
    ) -> anyhow::Result<Option<Secret>> {
        let signer = match &self.settings.credential {
            Credential::Key(signer) => signer,
            other => return Ok(other.secret().cloned()),
        };
        let now = self.clock.now();
        let claims = json!({
            "iss": signer.team_id,
            "sub": client_id,
            "aud": self.settings.issuers.first(),
            "iat": (now - CLOCK_SKEW).seconds(),
            "exp": (now + LIFETIME).seconds(),
        });
        let header = Header { kid: Some(signer.key_id.clone()), ..Header::new(Algorithm::ES256) };
        let signed =
            jsonwebtoken::encode(&header, &claims, &EncodingKey::from_ec_der(&signer.pkcs8));
        Ok(Some(Secret::new(signed.context("cannot sign the client secret")?)))
    }
}
