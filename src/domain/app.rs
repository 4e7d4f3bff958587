use std::time::Duration;

use serde::Deserialize;
use strum::{EnumString, IntoStaticStr};

/// A program that gets tokens from Braid.
#[derive(Clone, Debug)]
pub struct App {
    pub id: String,
    /// What people see it called.
    pub name: String,
    pub redirect_uris: Vec<String>,
    pub origins: Vec<String>,
    pub audience: String,
    pub scopes: Vec<String>,
    pub token_lifetime: Duration,
    pub algorithm: Algorithm,
    pub delivery: Delivery,
    pub requires_factor: bool,
}

impl App {
    /// The client id in tokens that name no app; no app may take it.
    pub const BRAID: &str = "braid";
    pub const DEFAULT_TOKEN_LIFETIME: Duration = Duration::from_secs(15 * 60);

    pub const DEFAULT_SCOPES: [&str; 3] = ["openid", "profile", "email"];
    /// Lets an app change or delete the profile of its token's user.
    pub const ACCOUNT_SCOPE: &str = "account";

    pub fn has_origin(&self, origin: &str) -> bool {
        self.origins.iter().any(|own| own == origin)
    }

    /// The registered URI that is exactly `requested`, or the only one if none is named.
    pub fn redirect_uri(&self, requested: Option<&str>) -> Option<&str> {
        match (requested, self.redirect_uris.as_slice()) {
            (None, [only]) => Some(only),
            (None, _) => None,
            (Some(requested), all) => all.iter().map(String::as_str).find(|uri| *uri == requested),
        }
    }
}

/// How a token travels to an app's redirect URI.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Delivery {
    Fragment,
    Query,
    FormPost,
    None,
}

#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Deserialize,
    EnumString,
    IntoStaticStr,
)]
pub enum Algorithm {
    #[default]
    ES256,
    RS256,
    EdDSA,
}
