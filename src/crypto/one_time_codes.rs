//! Codes of authenticator apps (RFC 6238), and recovery codes.

use totp_rs::{Builder, Totp};

use super::digests::{constant_time_eq, fingerprint};
use crate::support::{Secret, Timestamp, random};

const RECOVERY_CODE_COUNT: usize = 10;

/// 160 bits in base32, as people type it into an app.
pub fn new_seed() -> Secret {
    Secret::new(totp_rs::Secret::new_stack(random::bytes()).to_base32())
}

pub fn seed_from_bytes(bytes: &[u8]) -> String {
    totp_rs::Secret::new(bytes.into()).to_base32()
}

/// Normalizes an imported base32 seed. Short seeds are accepted, since many systems use 80 bits.
pub fn read_seed(text: &str) -> Option<Secret> {
    let seed = text.replace([' ', '-', '='], "").to_ascii_uppercase();
    ((16..=256).contains(&seed.len()) && totp_rs::Secret::try_from_base32(&seed).is_ok())
        .then(|| Secret::new(seed))
}

/// SHA-1, six digits and 30 seconds, which is all that many apps can do. One step of drift.
fn totp_builder(seed: &Secret) -> anyhow::Result<Builder> {
    Ok(Builder::new().with_secret(totp_rs::Secret::try_from_base32(seed.expose())?).with_skew(1))
}

/// The time step that this code is right for, if it is now's or the one before or after.
pub fn verify_totp(seed: &Secret, code: &str, now: Timestamp) -> anyhow::Result<Option<i64>> {
    // An imported seed may be shorter than RFC 4226 asks.
    let totp: Totp = totp_builder(seed)?.build_noncompliant();
    Ok(totp.check(code, now.seconds().try_into()?).map(i64::try_from).transpose()?)
}

/// The `otpauth://` URI for the QR code. Colons are replaced, because the format reserves them.
pub fn otpauth_uri(seed: &Secret, issuer: &str, account: &str) -> anyhow::Result<Secret> {
    let named = totp_builder(seed)?
        .with_issuer(Some(issuer.replace(':', " ")))
        .with_account_name(account.replace(':', " "));
    Ok(Secret::new(named.build()?.to_url()?))
}

/// Each code has 80 bits, too many to guess, so it needs neither a slow hash nor a limit on tries.
pub fn new_recovery_codes() -> Vec<Secret> {
    let code = |_| {
        let letters = totp_rs::Secret::new(random::bytes::<10>().into()).to_base32().to_lowercase();
        let groups: Vec<_> = letters.as_bytes().chunks(4).map(String::from_utf8_lossy).collect();
        Secret::new(groups.join("-"))
    };
    (0..RECOVERY_CODE_COUNT).map(code).collect()
}

/// Base32 has no 0, 1 or 8, so a typed one is read as the letter that it looks like.
fn salted_hash(salt: &str, code: &str) -> String {
    let letters = code.chars().filter(|c| c.is_alphanumeric()).map(|c| match c {
        '0' => 'o',
        '1' => 'l',
        '8' => 'b',
        other => other.to_ascii_lowercase(),
    });
    format!("{salt}.{}", fingerprint(&format!("{salt}{}", letters.collect::<String>())))
}

pub fn hash_recovery_code(code: &Secret) -> String {
    salted_hash(&hex::encode(random::bytes::<16>()), code.expose())
}

pub fn is_recovery_code(typed: &str, hash: &str) -> bool {
    hash.split_once('.').is_some_and(|(salt, _)| constant_time_eq(salted_hash(salt, typed), hash))
}
