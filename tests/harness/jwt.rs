//! Verifying JWTs, and making keys.

use base64::prelude::{BASE64_STANDARD, Engine};
use braid::crypto::SigningKey;
use jsonwebtoken::jwk::JwkSet;
use jsonwebtoken::{Algorithm, DecodingKey, Validation};

use super::{Value, World};

/// Verifies a JWT as a resource server would, using only discovery and the JWKS. Returns its
/// claims.
pub async fn verify_jwt(
    world: &World,
    token: &str,
    typ: &str,
    algorithm: Algorithm,
    audience: &str,
) -> Value {
    let metadata = world.browser().discovery().await;
    let keys = world.browser().get(metadata["jwks_uri"].as_str().unwrap()).await;
    assert!(!keys.body.contains("\"d\""));
    let keys: JwkSet = serde_json::from_value(keys.json()).unwrap();
    let header = jsonwebtoken::decode_header(token).unwrap();
    assert_eq!(header.typ.unwrap(), typ);
    let mut validation = Validation::new(algorithm);
    validation.set_issuer(&[metadata["issuer"].as_str().unwrap()]);
    validation.set_audience(&[audience]);
    let key = DecodingKey::from_jwk(keys.find(&header.kid.unwrap()).unwrap()).unwrap();
    jsonwebtoken::decode(token, &key, &validation).unwrap().claims
}

/// A new ES256 private key, in the `.p8` format that Apple issues.
pub fn p8() -> String {
    let der = SigningKey::generate(braid::domain::oauth::Algorithm::ES256)
        .unwrap()
        .expose_pkcs8()
        .unwrap();
    format!(
        "-----BEGIN PRIVATE KEY-----\r\n{}\r\n-----END PRIVATE KEY-----",
        BASE64_STANDARD.encode(der)
    )
}
