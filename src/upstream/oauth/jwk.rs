use jsonwebtoken::DecodingKey;
use jsonwebtoken::jwk::{Jwk, PublicKeyUse};
use serde_json::Value;

pub struct VerificationKey {
    pub id: Option<String>,
    pub public: DecodingKey,
    /// The issuer that this key signs for, if the JWKS serves several issuers.
    pub issuer: Option<String>,
}

impl VerificationKey {
    pub fn read(entry: &Value) -> Option<Self> {
        let jwk: Jwk = serde_json::from_value(entry.clone()).ok()?;
        let is_for_signing = jwk.common.public_key_use != Some(PublicKeyUse::Encryption);
        let public = DecodingKey::from_jwk(&jwk).ok().filter(|_| is_for_signing)?;
        Some(Self {
            id: jwk.common.key_id,
            public,
            issuer: entry["issuer"].as_str().map(String::from),
        })
    }
}
