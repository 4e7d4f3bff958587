//! Facebook's `signed_request`: a signature under the client secret, a dot, and JSON, both in base64url.

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};

use super::client::OAuthClient;
use crate::crypto::{constant_time_eq, hmac_sha256_hex};
use crate::domain::connections::ProviderIdentity;
use crate::domain::text;
use crate::support::Timestamp;
use crate::upstream::document::Document;

impl OAuthClient {
    /// Returns the identity that the request is about, and when it was issued. Returns `None`
    /// unless this provider signed it.
    pub fn read_signed_request(&self, given: &str) -> Option<(ProviderIdentity, Timestamp)> {
        let settings = &self.settings;
        let secret = settings.credential.secret().filter(|_| settings.signed_requests)?;
        let decode = |text: &str| BASE64_URL_SAFE_NO_PAD.decode(text.trim_end_matches('=')).ok();
        let (signature, payload) = given.split_once('.')?;
        constant_time_eq(hex::encode(decode(signature)?), hmac_sha256_hex(secret, payload))
            .then_some(())?;
        let request = Document::parse(&decode(payload)?)?;
        request.text("/algorithm")?.eq_ignore_ascii_case("HMAC-SHA256").then_some(())?;
        let identity = ProviderIdentity {
            provider: self.provider.id.clone(),
            authority: self.provider.authority.clone(),
            subject: request.id("/user_id").filter(|id| text::is_identifier(id))?.to_owned(),
        };
        Some((identity, Timestamp(request.value["issued_at"].as_i64()?.saturating_mul(1000))))
    }
}
