//! The format of an app's access tokens. It is configurable for existing APIs that expect a certain format.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use strum::{EnumString, IntoStaticStr};

use crate::domain::claims::Claims;
use crate::support::Secret;

/// Of Braid's own keys.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Serialize,
    Deserialize,
    EnumString,
    IntoStaticStr,
    JsonSchema,
)]
pub enum Algorithm {
    ES256,
    RS256,
    EdDSA,
}

/// How a token is signed with a secret that Braid shares with an API.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HmacScheme {
    HS256,
    HS512,
    /// HS256, keyed with the SHA-256 of the secret followed by `JWTSig`.
    AzureMobile,
}

#[derive(Clone, Debug)]
pub enum TokenFormat {
    Signed(Algorithm),
    Shared(HmacScheme, Secret),
    Opaque,
}

#[derive(Clone, Debug)]
pub struct TokenStyle {
    pub format: TokenFormat,
    /// The `iss` claim. `None` means Braid's public URL.
    pub issuer: Option<String>,
    pub typ: String,
    /// Maps Braid's name for a claim to the name that the API expects.
    pub claim_names: BTreeMap<String, String>,
}

impl Default for TokenStyle {
    fn default() -> Self {
        Self {
            format: TokenFormat::Signed(Algorithm::ES256),
            issuer: None,
            typ: "at+jwt".into(),
            claim_names: BTreeMap::new(),
        }
    }
}

impl TokenStyle {
    pub const AZURE_MOBILE_NAME: &str = "urn:microsoft:windows-azure:zumo";

    pub fn is_shared(&self) -> bool {
        matches!(self.format, TokenFormat::Shared(..))
    }

    pub fn is_azure_mobile(&self) -> bool {
        matches!(self.format, TokenFormat::Shared(HmacScheme::AzureMobile, _))
    }

    /// Renames claims to the names that the API expects.
    pub fn rename_claims(&self, mut claims: Claims) -> Claims {
        if self.is_azure_mobile() {
            let uid = claims.get("sub").cloned().unwrap_or_default();
            claims.retain(|name, _| !["uid", "ver"].contains(&name.to_ascii_lowercase().as_str()));
            claims.extend([("uid".to_owned(), uid), ("ver".to_owned(), "2".into())]);
        }
        rename(claims, self.claim_names.iter())
    }

    /// Renames claims from the API's names back to Braid's.
    pub fn restore_claim_names(&self, claims: Claims) -> Claims {
        rename(claims, self.claim_names.iter().map(|(ours, theirs)| (theirs, ours)))
    }
}

/// Renames claims by `(from, to)` pairs. A claim that already has one of the new names is dropped,
/// so that a custom claim cannot be mistaken for one of Braid's.
fn rename<'a>(
    claims: Claims,
    names: impl Iterator<Item = (&'a String, &'a String)> + Clone,
) -> Claims {
    if names.clone().next().is_none() {
        return claims;
    }
    let renamed = |(name, value): (String, _)| match names
        .clone()
        .find(|(from, _)| from.eq_ignore_ascii_case(&name))
    {
        Some((_, to)) => Some((to.clone(), value)),
        None => {
            names.clone().all(|(_, to)| !to.eq_ignore_ascii_case(&name)).then_some((name, value))
        }
    };
    claims.into_iter().filter_map(renamed).collect()
}
