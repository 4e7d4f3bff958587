//! A refresh token consists of its number, an HMAC of the number under the grant's key, and the
//! grant's id. So Braid recognises an old token for as long as its grant exists, without storing any
//! token.

use crate::crypto::hmac_sha256_hex;
use crate::support::Secret;

const PREFIX: &str = "braid_rt_";

pub(super) fn encode(grant_id: &str, key: &Secret, number: i64) -> Secret {
    let proof = hmac_sha256_hex(key, &number.to_string());
    Secret::new(format!("{PREFIX}{number}-{proof}-{grant_id}"))
}

/// Returns the number and the grant's id. Neither is verified yet.
pub(super) fn decode(token: &str) -> Option<(i64, &str)> {
    let (number, rest) = token.strip_prefix(PREFIX)?.split_once('-')?;
    let (_proof, grant_id) = rest.split_once('-')?;
    Some((number.parse().ok()?, grant_id))
}
