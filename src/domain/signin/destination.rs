use serde::{Deserialize, Serialize};
use url::Url;

use crate::domain::error::Result;
use crate::domain::oauth::{AuthorizationParameters, PendingAuthorization};
use crate::domain::public_url::PublicUrl;

const MAX_URL_BYTES: usize = 2048;

/// Where the user is sent after signing in.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Destination {
    /// Braid's own front page.
    #[default]
    Home,
    /// An absolute URL on Braid's host or on an app's origin.
    Url(String),
    /// An app's redirect URI, which receives a token.
    App(AppReturn),
    /// Back to an authorization request.
    Authorize(Box<PendingAuthorization>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AppReturn {
    pub app: String,
    pub redirect_uri: String,
    pub state: Option<String>,
}

/// The query parameters that name a destination, not yet validated.
#[derive(Clone, Debug, Default)]
pub struct DestinationRequest {
    pub app: Option<String>,
    pub redirect_uri: Option<String>,
    pub state: Option<String>,
    pub return_url: Option<String>,
    pub authorize: Option<String>,
}

impl Destination {
    /// Accepts a local path, or a URL on Braid's origin or an app's origin. Anything else becomes `Home`. The
    /// URL is kept in its parsed, absolute form, so that a browser cannot interpret it differently.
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

    pub fn authorize(parameters: AuthorizationParameters) -> Result<Self> {
        Ok(Self::Authorize(PendingAuthorization::new(parameters)?.into()))
    }

    pub fn authorization(&self) -> Option<&AuthorizationParameters> {
        let Self::Authorize(pending) = self else { return None };
        Some(pending.parameters())
    }

    /// Whether an app has asked for a newer sign-in than the browser's session may have.
    pub fn wants_new_sign_in(&self) -> bool {
        self.authorization().is_some_and(|request| request.braid_since.is_some())
    }

    pub fn login_hint(&self) -> Option<String> {
        self.authorization()?.clean_login_hint()
    }

    /// Returns the query parameters that carry this destination to the next page.
    pub fn query(&self) -> Vec<(&'static str, &str)> {
        match self {
            Self::Home => Vec::new(),
            Self::Url(url) => vec![("returnUrl", url)],
            Self::Authorize(pending) => vec![("authorize", pending.query())],
            Self::App(to) => {
                let mut query = vec![("app", to.app.as_str()), ("redirect_uri", &to.redirect_uri)];
                query.extend(to.state.as_deref().map(|state| ("state", state)));
                query
            }
        }
    }
}
