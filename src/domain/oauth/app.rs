use std::time::Duration;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use strum::EnumString;
use url::Url;
use utoipa::ToSchema;

use super::access_policy::AccessPolicy;
use super::error_code::OAuthErrorCode;
use super::grant_type::GrantType;
use super::scope;
use super::token_style::{Algorithm, TokenStyle};
use crate::domain::error::Result;
use crate::domain::user::Person;
use crate::support::{Secret, is_loopback};

/// A program that gets tokens from Braid.
#[derive(Clone, Debug)]
pub struct App {
    pub id: String,
    /// As [`StoredApp::instance_id`]. An app of `braid.toml` has none.
    pub instance_id: Option<String>,
    /// What people see it called.
    pub name: String,
    /// Absent for a public app.
    pub secret: Option<AppSecret>,
    pub redirect_uris: Vec<String>,
    pub post_logout_redirect_uris: Vec<String>,
    pub backchannel_logout_uri: Option<Url>,
    pub origins: Vec<String>,
    pub trust: Trust,
    pub grants: Vec<GrantType>,
    pub audience: String,
    /// Without [`scope::ADMIN`], so that no user's token can have that.
    pub scopes: Vec<String>,
    /// Whether its own tokens may have [`scope::ADMIN`].
    pub has_admin_scope: bool,
    /// Who may get its tokens. Absent: anyone.
    pub policy: Option<AccessPolicy>,
    pub requires_factor: bool,
    pub token_lifetime: Duration,
    /// From the last use.
    pub refresh_lifetime: Duration,
    pub style: TokenStyle,
    pub id_token_algorithm: Algorithm,
    pub delivery: Delivery,
    /// As it was set, if it was.
    pub configured_delivery: Option<Delivery>,
    /// Whether the JSON routes give it a token for a password.
    pub takes_password_login: bool,
    /// Whether `verify` reads its tokens from a URL.
    pub token_in_query: bool,
    /// The ids of the providers whose stored tokens it may fetch.
    pub provider_tokens: Vec<String>,
}

/// It has no default, so that no new way of registering an app can make a first party by omission.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trust {
    /// The site's own app. It needs no consent, and its pages may use the session cookie.
    FirstParty,
    ThirdParty,
}

#[derive(Clone, Debug)]
pub enum AppSecret {
    Configured(Secret),
    /// The fingerprint of one that Braid made.
    Hashed(String),
}

impl AppSecret {
    /// Braid's own have 256 bits. A written one of 32 characters has 128 even in hexadecimal.
    pub fn has_high_entropy(&self) -> bool {
        match self {
            Self::Configured(secret) => secret.expose().len() >= 32,
            Self::Hashed(_) => true,
        }
    }
}

/// An app that an admin has made.
#[derive(Clone, PartialEq)]
pub struct StoredApp {
    pub id: String,
    pub form: AppForm,
    pub secret_hash: Option<String>,
    /// Random, so that the tokens of a deleted app do not pass for those of a later one with its id.
    /// An app that was made by 0.1.0 has none.
    pub instance_id: Option<String>,
}

/// What an admin can set of one. Each is as the key of that name in `braid.toml`.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct AppForm {
    pub name: String,
    pub redirect_uris: Vec<String>,
    pub post_logout_redirect_uris: Vec<String>,
    pub grants: Vec<String>,
    pub scopes: Vec<String>,
    pub third_party: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub delivery: Option<Delivery>,
}

impl App {
    /// Unlike its id, no later app has it.
    pub fn instance(&self) -> String {
        match &self.instance_id {
            Some(instance) => format!("{} {instance}", self.id),
            None => self.id.clone(),
        }
    }

    /// The client id in tokens that name no app; no app may take it.
    pub const BRAID: &str = "braid";

    /// With every default.
    pub fn new(id: &str, trust: Trust) -> Self {
        Self {
            id: id.to_owned(),
            name: id.to_owned(),
            secret: None,
            redirect_uris: Vec::new(),
            post_logout_redirect_uris: Vec::new(),
            backchannel_logout_uri: None,
            instance_id: None,
            origins: Vec::new(),
            trust,
            grants: vec![GrantType::AuthorizationCode, GrantType::RefreshToken],
            audience: id.to_owned(),
            scopes: scope::DEFAULTS.map(String::from).into(),
            has_admin_scope: false,
            policy: None,
            requires_factor: false,
            token_lifetime: Duration::from_secs(15 * 60),
            refresh_lifetime: Duration::from_secs(90 * 24 * 3600),
            style: TokenStyle::default(),
            id_token_algorithm: Algorithm::RS256,
            delivery: Delivery::Fragment,
            configured_delivery: None,
            takes_password_login: true,
            token_in_query: false,
            provider_tokens: Vec::new(),
        }
    }

    pub fn form(&self) -> AppForm {
        AppForm {
            name: self.name.clone(),
            redirect_uris: self.redirect_uris.clone(),
            post_logout_redirect_uris: self.post_logout_redirect_uris.clone(),
            grants: self.grants.iter().map(|grant| grant.short_name()).collect(),
            scopes: self.own_scopes(),
            third_party: self.is_third_party(),
            delivery: self.configured_delivery,
        }
    }

    /// With the one that it has only when it acts for itself.
    pub fn own_scopes(&self) -> Vec<String> {
        self.scopes
            .iter()
            .cloned()
            .chain(self.has_admin_scope.then(|| scope::ADMIN.into()))
            .collect()
    }

    /// Whether any route outside `/connect` gives it a token.
    pub fn takes_session_tokens(&self) -> bool {
        self.delivery != Delivery::None || self.takes_password_login
    }

    pub fn is_third_party(&self) -> bool {
        self.trust == Trust::ThirdParty
    }

    pub fn has_origin(&self, origin: &str) -> bool {
        self.origins.iter().any(|own| own == origin)
    }

    /// By its policy, if it has one.
    pub fn allows(&self, person: Option<&Person>, scopes: &[String]) -> bool {
        self.policy.as_ref().is_none_or(|policy| policy.allows(person, scopes))
    }

    pub fn require_grant(&self, grant: GrantType) -> Result<()> {
        match self.grants.contains(&grant) {
            true => Ok(()),
            false => {
                Err(OAuthErrorCode::UnauthorizedClient
                    .because("the app's grants do not list this one"))
            }
        }
    }

    pub fn has_scope(&self, name: &str) -> bool {
        scope::has(&self.scopes, name)
    }

    /// The registered URI that is exactly `requested`, or the only one if none is named.
    pub fn redirect_uri(&self, requested: Option<&str>) -> Option<&str> {
        match (requested, self.redirect_uris.as_slice()) {
            (None, [only]) => Some(only),
            (None, _) => None,
            (Some(requested), all) => all.iter().map(String::as_str).find(|uri| *uri == requested),
        }
    }

    /// Whether `requested` is one of `registered`, allowing for a native app that listens on
    /// whichever loopback port is free (RFC 8252 §7.3).
    pub fn matches_uri(&self, registered: &[String], requested: &str) -> bool {
        let on_any_port = |own: &str| {
            let url = Url::parse(own).ok().filter(is_loopback)?;
            let is_native = self.secret.is_none() && url.domain().is_none();
            let host = format!("http://{}", url.host_str()?);
            let (own_port, own_rest) = split_port(own.strip_prefix(&host)?)?;
            let (_, rest) = split_port(requested.strip_prefix(&host)?)?;
            Some(rest == own_rest && (own_port.is_none() || is_native))
        };
        registered.iter().any(|own| own == requested || on_any_port(own) == Some(true))
    }
}

/// What follows a URI's host, as its port and the rest.
fn split_port(text: &str) -> Option<(Option<u16>, &str)> {
    let (port, rest) = text.split_at(text.find(['/', '?']).unwrap_or(text.len()));
    if port.is_empty() {
        return Some((None, rest));
    }
    let digits = port.strip_prefix(':').filter(|digits| !digits.starts_with('+'))?;
    Some((Some(digits.parse().ok()?), rest))
}

/// How values travel to an app's redirect URI.
#[derive(
    Clone, Copy, Debug, PartialEq, Serialize, Deserialize, EnumString, JsonSchema, ToSchema,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Delivery {
    Fragment,
    Query,
    FormPost,
    None,
}

/// A URI that has been matched against an app's list. Nothing else is ever redirected to.
#[derive(Clone, Debug)]
pub struct RedirectTarget {
    pub app_name: String,
    pub uri: String,
    pub state: Option<String>,
    pub delivery: Delivery,
}
