//! Signing, sealing and digests on AWS-LC, password hashes on argon2, and second factors.

pub mod one_time_codes;
mod passkeys;
mod passwords;
mod sealing;
mod shared_key;
mod signing;
mod stored_hash;

use aws_lc_rs::digest::{SHA256, digest};
use aws_lc_rs::hmac;
use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};

pub use self::one_time_codes::{
    hash_recovery_code, is_recovery_code, new_recovery_codes, new_seed, read_seed, seed_from_bytes,
    setup_uri, step_of,
};
pub use self::passkeys::{Assertion, Challenge, RelyingParty};
pub use self::passwords::{Hasher, Verification};
pub use self::sealing::Sealer;
pub use self::shared_key::SharedKey;
pub use self::signing::{SigningKey, peek};
pub use self::stored_hash::{StoredHash, decode_base64};
use crate::support::Secret;

/// SHA-256 in base64url: how a random secret is stored, so that the store cannot replay it.
pub fn fingerprint(secret: &str) -> String {
    BASE64_URL_SAFE_NO_PAD.encode(digest(&SHA256, secret.as_bytes()))
}

/// HMAC-SHA-256, in hex.
pub fn keyed_digest(key: &Secret, message: &str) -> String {
    let key = hmac::Key::new(hmac::HMAC_SHA256, key.expose().as_bytes());
    hex::encode(hmac::sign(&key, message.as_bytes()))
}

/// Compares in constant time.
pub fn same_secret(a: impl AsRef<[u8]>, b: impl AsRef<[u8]>) -> bool {
    aws_lc_rs::constant_time::verify_slices_are_equal(a.as_ref(), b.as_ref()).is_ok()
}
