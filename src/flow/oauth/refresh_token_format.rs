//! A refresh token consists of its generation, an HMAC of the generation under the grant's key, and the
//! grant's id. So Braid recognises an old token for as long as its grant exists, without storing any
//! token.

use crate::crypto::hmac_sha256_hex;
use crate::domain::oauth::RefreshFamily;
use crate::support::Secret;

const PREFIX: &str = "braid_rt_";

pub(super) fn encode(grant_id: &str, RefreshFamily { key, generation }: &RefreshFamily) -> Secret {
    let proof = hmac_sha256_hex(key, &generation.to_string());
    Secret::new(format!("{PREFIX}{generation}-{proof}-{grant_id}"))
}

/// Returns the generation and the grant's id. Neither is verified yet.
pub(super) fn decode(token: &str) -> Option<(i64, &str)> {
    let (generation, rest) = token.strip_prefix(PREFIX)?.split_once('-')?;
    let (_proof, grant_id) = rest.split_once('-')?;
    Some((generation.parse().ok()?, grant_id))
}
