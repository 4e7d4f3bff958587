//! The `[apps.*]` tables.

use serde::Deserialize;
use url::Url;

use super::ConfigError;
use super::tree::Node;
use super::values::Span;
use crate::domain::{Algorithm, App, Delivery, PublicUrl};

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct AppSettings {
    name: Option<String>,
    redirect_uris: Vec<RedirectUri>,
    origins: Option<Vec<WebOrigin>>,
    audience: Option<String>,
    scopes: Option<Vec<Scope>>,
    token_lifetime: Option<Span>,
    algorithm: Algorithm,
    delivery: Option<Delivery>,
    require_second_factor: bool,
}

impl AppSettings {
    pub fn into_app(self, id: String, own: &PublicUrl, tree: &Node) -> Result<App, ConfigError> {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
        if id.is_empty() || !id.chars().all(is_plain) || id.eq_ignore_ascii_case(App::BRAID) {
            let message = "name an app with letters, digits and - _ . and not \"braid\"";
            return Err(tree.error(&["apps", &id], message));
        }
        let audience = self.audience.unwrap_or_else(|| id.clone());
        if audience.is_empty() || audience.trim_end_matches('/') == own.to_string() {
            let message = "cannot be empty or Braid's own URL; leave it out to use the app's id";
            return Err(tree.error(&["apps", &id, "audience"], message));
        }
        let web_origins = self.redirect_uris.iter().filter_map(|uri| uri.web_origin.clone());
        let origins = match self.origins {
            Some(origins) => origins.into_iter().map(|origin| origin.0).collect(),
            None => web_origins.collect(),
        };
        // Any program on a device can claim a private scheme, so it gets no bare token by default.
        let is_native = self.redirect_uris.iter().any(|uri| uri.web_origin.is_none());
        let default_delivery = if is_native { Delivery::None } else { Delivery::Fragment };
        Ok(App {
            name: self.name.unwrap_or_else(|| id.clone()),
            redirect_uris: self.redirect_uris.into_iter().map(|uri| uri.text).collect(),
            origins,
            audience,
            scopes: match self.scopes {
                Some(scopes) => scopes.into_iter().map(|scope| scope.0).collect(),
                None => App::DEFAULT_SCOPES.map(String::from).into(),
            },
            token_lifetime: self.token_lifetime.map_or(App::DEFAULT_TOKEN_LIFETIME, |span| span.0),
            algorithm: self.algorithm,
            delivery: self.delivery.unwrap_or(default_delivery),
            requires_factor: self.require_second_factor,
            id,
        })
    }
}

fn web_origin(url: &Url) -> Option<String> {
    matches!(url.scheme(), "http" | "https").then(|| url.origin().ascii_serialization())
}

#[derive(Deserialize)]
#[serde(try_from = "String")]
struct RedirectUri {
    text: String,
    web_origin: Option<String>,
}

impl TryFrom<String> for RedirectUri {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let mend = match Url::parse(&text) {
            _ if text.contains('*') => "URIs are matched exactly, so list each one without *",
            _ if text.contains(char::is_whitespace) => "write a space as %20",
            Ok(url) if url.fragment().is_some() => "leave out the #fragment",
            Ok(url)
                if ["javascript", "data", "vbscript", "blob", "file"].contains(&url.scheme()) =>
            {
                "use https, http or the app's own scheme"
            }
            Ok(url) if !url.cannot_be_a_base() => {
                return Ok(Self { web_origin: web_origin(&url), text });
            }
            _ => "write it in full, as in \"https://app.example.com/callback\"",
        };
        Err(format!("{text:?} cannot be a redirect URI; {mend}"))
    }
}

#[derive(Deserialize)]
#[serde(try_from = "String")]
struct WebOrigin(String);

impl TryFrom<String> for WebOrigin {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let url = Url::parse(&text).ok().filter(|url| url.path() == "/" && !text.contains('*'));
        url.as_ref().and_then(web_origin).map(Self).ok_or_else(|| {
            format!(
                "{text:?} is not an origin; write \"https://app.example.com\", with no path or *"
            )
        })
    }
}

#[derive(Deserialize)]
#[serde(try_from = "String")]
struct Scope(String);

impl TryFrom<String> for Scope {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let is_token =
            !text.is_empty() && text.chars().all(|c| c.is_ascii_graphic() && !"\"\\".contains(c));
        match is_token && !text.to_ascii_lowercase().starts_with("braid:") {
            true => Ok(Self(text)),
            false => Err(format!(
                "{text:?} cannot be a scope; write one word that does not start with braid:"
            )),
        }
    }
}
