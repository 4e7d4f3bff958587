use std::fmt;
use std::str::FromStr;

use schemars::JsonSchema;
use serde::Deserialize;
use url::Url;

use crate::support::is_loopback;

/// Where the world reaches Braid: the issuer, and the base of every link. Never taken from `Host`.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(try_from = "String")]
#[schemars(with = "String")]
pub struct PublicUrl {
    origin: String,
    path: String,
}

impl PublicUrl {
    pub fn origin(&self) -> &str {
        &self.origin
    }

    /// Returns the path prefix. It is either empty, or starts with a slash and does not end with one.
    pub fn path(&self) -> &str {
        &self.path
    }

    pub fn is_https(&self) -> bool {
        self.origin.starts_with("https:")
    }

    pub fn is_local(&self) -> bool {
        Url::parse(&self.origin).is_ok_and(|url| is_loopback(&url))
    }

    /// Whether the host is a domain name. Browsers do not create passkeys for an IP address.
    pub fn has_host_name(&self) -> bool {
        Url::parse(&self.origin).is_ok_and(|url| url.domain().is_some())
    }

    /// Whether an app or API may use `name` as its audience. Braid's own URL is reserved for Braid.
    pub fn may_be_audience(&self, name: &str) -> bool {
        !name.is_empty() && name.trim_end_matches('/') != self.to_string()
    }

    pub fn to(&self, route: &str) -> String {
        format!("{self}{route}")
    }

    pub fn with_query(&self, route: &str, query: &[(&str, &str)]) -> String {
        if query.is_empty() {
            return self.to(route);
        }
        let query =
            url::form_urlencoded::Serializer::new(String::new()).extend_pairs(query).finish();
        format!("{self}{route}?{query}")
    }
}

impl FromStr for PublicUrl {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let url = super::text::parse_web_url(text);
        let url = url.ok_or("write a full URL, such as \"https://auth.example.com\"")?;
        if url.query().is_some() || url.fragment().is_some() || url.authority().contains('@') {
            return Err("leave out any user name, ?query or #fragment");
        }
        let path = url.path().trim_end_matches('/');
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "/-._~".contains(c);
        if !path.chars().all(is_plain) || path.contains("//") {
            return Err("its path may hold only letters, digits, single slashes and - . _ ~");
        }
        Ok(Self { origin: url.origin().ascii_serialization(), path: path.to_owned() })
    }
}

impl TryFrom<String> for PublicUrl {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

impl fmt::Display for PublicUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.origin, self.path)
    }
}
