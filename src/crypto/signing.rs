//! Keys that sign JWTs.

use std::num::NonZeroUsize;
use std::sync::{Mutex, PoisonError};

use anyhow::Context;
use aws_lc_rs::encoding::AsDer;
use aws_lc_rs::rand::SystemRandom;
use aws_lc_rs::rsa::KeySize;
use aws_lc_rs::signature::{
    ECDSA_P256_SHA256_FIXED_SIGNING, EcdsaKeyPair, Ed25519KeyPair, KeyPair, RSA_PKCS1_SHA256,
    RsaKeyPair,
};
use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use jsonwebtoken::jwk::{Jwk, PublicKeyUse, ThumbprintHash};
use jsonwebtoken::{DecodingKey, Header, TokenData, Validation};
use lru::LruCache;
use serde::Serialize;

use super::digests::fingerprint;
use crate::domain::Claims;
use crate::domain::oauth::Algorithm;

/// They take about half a MiB.
const REMEMBERED_TOKENS: NonZeroUsize = NonZeroUsize::new(4096).unwrap();

/// The key is kept parsed, because `jsonwebtoken::encode` would parse it again for every token.
enum PrivateKey {
    Ec(EcdsaKeyPair),
    Rsa(RsaKeyPair),
    Ed(Ed25519KeyPair),
}

pub struct SigningKey {
    /// The public key's thumbprint (RFC 7638).
    pub kid: String,
    pub algorithm: Algorithm,
    pub jwk: Jwk,
    pair: PrivateKey,
    public: DecodingKey,
    /// The digests of the latest tokens that passed. A proxy presents the same token with each request, and
    /// checking a signature costs more than all else that is done for it.
    verified: Mutex<LruCache<String, ()>>,
}

fn jwt_algorithm(algorithm: Algorithm) -> jsonwebtoken::Algorithm {
    match algorithm {
        Algorithm::ES256 => jsonwebtoken::Algorithm::ES256,
        Algorithm::RS256 => jsonwebtoken::Algorithm::RS256,
        Algorithm::EdDSA => jsonwebtoken::Algorithm::EdDSA,
    }
}

impl SigningKey {
    pub fn generate(algorithm: Algorithm) -> anyhow::Result<Self> {
        let pair = match algorithm {
            Algorithm::ES256 => {
                PrivateKey::Ec(EcdsaKeyPair::generate(&ECDSA_P256_SHA256_FIXED_SIGNING)?)
            }
            Algorithm::RS256 => PrivateKey::Rsa(RsaKeyPair::generate(KeySize::Rsa2048)?),
            Algorithm::EdDSA => PrivateKey::Ed(Ed25519KeyPair::generate()?),
        };
        Self::new(algorithm, pair)
    }

    pub fn from_pkcs8(algorithm: Algorithm, der: &[u8]) -> anyhow::Result<Self> {
        let pair = match algorithm {
            Algorithm::ES256 => {
                PrivateKey::Ec(EcdsaKeyPair::from_pkcs8(&ECDSA_P256_SHA256_FIXED_SIGNING, der)?)
            }
            Algorithm::RS256 => PrivateKey::Rsa(RsaKeyPair::from_pkcs8(der)?),
            Algorithm::EdDSA => PrivateKey::Ed(Ed25519KeyPair::from_pkcs8(der)?),
        };
        Self::new(algorithm, pair)
    }

    fn new(algorithm: Algorithm, pair: PrivateKey) -> anyhow::Result<Self> {
        let public = match &pair {
            PrivateKey::Ec(pair) => DecodingKey::from_ec_der(pair.public_key().as_ref()),
            PrivateKey::Rsa(pair) => DecodingKey::from_rsa_der(pair.public_key().as_ref()),
            PrivateKey::Ed(pair) => DecodingKey::from_ed_der(pair.public_key().as_ref()),
        };
        let mut jwk = Jwk::from_decoding_key(&public, Some(jwt_algorithm(algorithm)))?;
        let kid = jwk.thumbprint(ThumbprintHash::SHA256)?;
        jwk.common.key_id = Some(kid.clone());
        jwk.common.public_key_use = Some(PublicKeyUse::Signature);
        let verified = Mutex::new(LruCache::sparse(REMEMBERED_TOKENS));
        Ok(Self { kid, algorithm, jwk, pair, public, verified })
    }

    /// The private key, to be sealed.
    pub fn expose_pkcs8(&self) -> anyhow::Result<Vec<u8>> {
        Ok(match &self.pair {
            PrivateKey::Ec(pair) => pair.to_pkcs8v1()?.as_ref().to_vec(),
            PrivateKey::Rsa(pair) => pair.as_der()?.as_ref().to_vec(),
            PrivateKey::Ed(pair) => pair.to_pkcs8v1()?.as_ref().to_vec(),
        })
    }

    pub fn sign(&self, typ: &str, claims: &impl Serialize) -> anyhow::Result<String> {
        let header = Header {
            typ: Some(typ.to_owned()),
            kid: Some(self.kid.clone()),
            ..Header::new(jwt_algorithm(self.algorithm))
        };
        let mut token = BASE64_URL_SAFE_NO_PAD.encode(serde_json::to_vec(&header)?);
        token.push('.');
        BASE64_URL_SAFE_NO_PAD.encode_string(serde_json::to_vec(claims)?, &mut token);
        let signature = self.signature(token.as_bytes()).context("cannot sign a token")?;
        token.push('.');
        BASE64_URL_SAFE_NO_PAD.encode_string(signature, &mut token);
        Ok(token)
    }

    fn signature(&self, message: &[u8]) -> anyhow::Result<Vec<u8>> {
        Ok(match &self.pair {
            PrivateKey::Ec(pair) => pair.sign(&SystemRandom::new(), message)?.as_ref().to_vec(),
            PrivateKey::Ed(pair) => pair.try_sign(message)?.as_ref().to_vec(),
            PrivateKey::Rsa(pair) => {
                let mut signature = vec![0; pair.public_modulus_len()];
                pair.sign(&RSA_PKCS1_SHA256, &SystemRandom::new(), message, &mut signature)?;
                signature
            }
        })
    }

    pub fn verify(&self, jwt: UnverifiedJwt<'_>) -> Option<VerifiedJwt> {
        let verified = || self.verified.lock().unwrap_or_else(PoisonError::into_inner);
        let digest = fingerprint(jwt.token);
        if verified().get(&digest).is_some() {
            return Some(VerifiedJwt(jwt.contents));
        }
        let passed = verify(jwt.token, &self.public, jwt_algorithm(self.algorithm))?;
        verified().put(digest, ());
        Some(passed)
    }
}

/// A JWT whose signature is good. Its expiry is the caller's to check, against its own clock.
pub struct VerifiedJwt(TokenData<Claims>);

impl VerifiedJwt {
    pub fn claims_if_type_and_issuer(self, typ: &str, issuer: &str) -> Option<Claims> {
        let TokenData { header, claims } = self.0;
        let is_expected = header.typ.as_deref() == Some(typ)
            && claims.get("iss").is_some_and(|iss| iss == issuer);
        is_expected.then_some(claims)
    }
}

pub(super) fn verify(
    token: &str,
    key: &DecodingKey,
    algorithm: jsonwebtoken::Algorithm,
) -> Option<VerifiedJwt> {
    let mut validation = Validation::new(algorithm);
    validation.validate_exp = false;
    validation.validate_aud = false;
    jsonwebtoken::decode(token, key, &validation).ok().map(VerifiedJwt)
}

/// A JWT's contents before verification. Use them only to choose the verification key.
pub struct UnverifiedJwt<'a> {
    token: &'a str,
    contents: TokenData<Claims>,
}

impl UnverifiedJwt<'_> {
    pub fn kid(&self) -> Option<&str> {
        self.contents.header.kid.as_deref()
    }

    pub fn claims(&self) -> &Claims {
        &self.contents.claims
    }
}

pub fn decode_unverified(token: &str) -> Option<UnverifiedJwt<'_>> {
    Some(UnverifiedJwt { token, contents: jsonwebtoken::dangerous::insecure_decode(token).ok()? })
}
