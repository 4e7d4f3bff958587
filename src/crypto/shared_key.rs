//! JWTs signed with HMAC, under a secret that Braid shares with an API.

use aws_lc_rs::digest::{SHA256, digest};
use jsonwebtoken::{Algorithm, DecodingKey, EncodingKey, Header};

use super::signing::{VerifiedJwt, verify};
use crate::domain::Claims;
use crate::domain::oauth::HmacScheme;
use crate::support::Secret;

pub struct SharedKey {
    algorithm: Algorithm,
    bytes: Vec<u8>,
}

impl SharedKey {
    pub fn new(scheme: HmacScheme, secret: &Secret) -> Self {
        let secret = secret.expose().as_bytes();
        let (algorithm, bytes) = match scheme {
            HmacScheme::HS256 => (Algorithm::HS256, secret.to_vec()),
            HmacScheme::HS512 => (Algorithm::HS512, secret.to_vec()),
            HmacScheme::AzureMobile => {
                (Algorithm::HS256, digest(&SHA256, &[secret, b"JWTSig"].concat()).as_ref().to_vec())
            }
        };
        Self { algorithm, bytes }
    }

    pub fn sign(&self, typ: &str, claims: &Claims) -> anyhow::Result<String> {
        let header = Header { typ: Some(typ.to_owned()), ..Header::new(self.algorithm) };
        Ok(jsonwebtoken::encode(&header, claims, &EncodingKey::from_secret(&self.bytes)?)?)
    }

    pub fn verify(&self, token: &str) -> Option<VerifiedJwt> {
        verify(token, &DecodingKey::from_secret(&self.bytes).ok()?, self.algorithm)
    }
}
