use serde::{Deserialize, Serialize};
use url::Url;

use crate::domain::error::Result;
use crate::domain::oauth::{Fault, HELD, Parameters};
use crate::domain::public_url::PublicUrl;

const MAX_URL_BYTES: usize = 2048;
/// Leaves room for a page's own path and parameters within the limit on URLs.
const MAX_AUTHORIZE_BYTES: usize = 6000;

/// Where a sign-in ends.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Destination {
    /// Braid's own front page.
    #[default]
    Home,
    /// An absolute URL on Braid's host or on an app's origin.
    Url(String),
    /// An app, with a token.
    App(AppReturn),
    /// Back to an authorization request, which this query repeats.
    Authorize(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AppReturn {
    pub app: String,
    pub redirect_uri: String,
    pub state: Option<String>,
}

/// A destination as a query string names it, not yet checked.
#[derive(Clone, Debug, Default)]
pub struct DestinationRequest {
    pub app: Option<String>,
    pub redirect_uri: Option<String>,
    pub state: Option<String>,
    pub return_url: Option<String>,
    pub authorize: Option<String>,
}

impl Destination {
    /// Keeps a local path, or a URL on Braid's origin or one that `is_app_origin`.
    /// What is kept is the parsed, absolute form, so a browser cannot read it another way.
    pub fn from_return_url(
        text: &str,
        own: &PublicUrl,
        is_app_origin: impl Fn(&str) -> bool,
    ) -> Self {
        if text.starts_with("//") || text.contains(|c: char| c == '\\' || c.is_control()) {
            return Self::Home;
        }
        let origin = if text.starts_with('/') { own.origin() } else { "" };
        let is_allowed = |url: &Url| {
            let origin = url.origin().ascii_serialization();
            matches!(url.scheme(), "http" | "https")
                && !url.authority().contains('@')
                && url.as_str().len() <= MAX_URL_BYTES
                && (origin == own.origin() || is_app_origin(&origin))
        };
        let url = Url::parse(&format!("{origin}{text}")).ok().filter(is_allowed);
        url.map_or(Self::Home, |url| Self::Url(url.into()))
    }

    pub fn authorize(request: &Parameters) -> Result<Self> {
        let query = request.to_query();
        let encoded: usize =
            url::form_urlencoded::byte_serialize(query.as_bytes()).map(str::len).sum();
        if encoded > MAX_AUTHORIZE_BYTES {
            return Err(Fault::InvalidRequest.because("the request is too long"));
        }
        Ok(Self::Authorize(query))
    }

    /// An authorization request that is to be answered for the attempt which is held under this key.
    pub fn with_held(&self, key: &str) -> Self {
        let request = self.authorize_parameters().unwrap_or_default();
        Self::Authorize(request.with(HELD, Some(key.to_owned())).to_query())
    }

    pub fn authorize_parameters(&self) -> Option<Parameters> {
        let Self::Authorize(query) = self else { return None };
        Some(Parameters::parse(query.as_bytes()))
    }

    /// The query that names this destination again.
    pub fn query(&self) -> Vec<(&'static str, &str)> {
        match self {
            Self::Home => Vec::new(),
            Self::Url(url) => vec![("returnUrl", url)],
            Self::Authorize(query) => vec![("authorize", query)],
            Self::App(to) => {
                let mut query = vec![("app", to.app.as_str()), ("redirect_uri", &to.redirect_uri)];
                query.extend(to.state.as_deref().map(|state| ("state", state)));
                query
            }
        }
    }
}
