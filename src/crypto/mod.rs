//! Signing, sealing and digests on AWS-LC, password hashes on argon2, and second factors.

pub mod one_time_codes;
mod passkeys;
mod passwords;
mod sealing;
mod signing;

use aws_lc_rs::digest::{SHA256, digest};
use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};

pub use passkeys::{Assertion, Challenge, RelyingParty};
pub use passwords::{Hasher, Verification};
pub use sealing::Sealer;
pub use signing::SigningKey;

/// SHA-256 in base64url: how a random secret is stored, so that the store cannot replay it.
pub fn fingerprint(secret: &str) -> String {
    BASE64_URL_SAFE_NO_PAD.encode(digest(&SHA256, secret.as_bytes()))
}

/// Compares in constant time.
pub fn same_secret(a: impl AsRef<[u8]>, b: impl AsRef<[u8]>) -> bool {
    aws_lc_rs::constant_time::verify_slices_are_equal(a.as_ref(), b.as_ref()).is_ok()
}
