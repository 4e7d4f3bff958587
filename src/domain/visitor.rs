use std::net::IpAddr;

use crate::support::Secret;

/// The marks (cookie digests) by which a browser is recognised. It has more than one only
/// if several tabs made their very first request at the same moment.
#[derive(Clone, Debug)]
pub struct Browser {
    pub browser_id: String,
    pub other_ids: Vec<String>,
    /// Whether it came with none, and so may be a program that keeps no cookies.
    pub is_new: bool,
}

impl Browser {
    /// It has a mark that no real one has.
    pub fn none() -> Self {
        Self { browser_id: String::new(), other_ids: Vec::new(), is_new: true }
    }

    pub fn browser_ids(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&self.browser_id).chain(&self.other_ids).map(String::as_str)
    }

    pub fn has_id(&self, browser_id: &str) -> bool {
        self.browser_ids().any(|own| own == browser_id)
    }
}

/// Where a request came from, for the audit trail.
#[derive(Clone, Debug, Default)]
pub struct ClientInfo {
    pub ip: Option<IpAddr>,
    /// Where `ip` is on this machine and is no trusted proxy: the client that it says it forwards.
    /// That may be forged, so it only tells clients apart in rate limits.
    pub forwarded_for: Option<IpAddr>,
    pub user_agent: Option<String>,
}

/// One IPv6 subscriber has a whole /64.
fn network_of(ip: IpAddr) -> String {
    match ip {
        IpAddr::V4(ip) => ip.to_string(),
        IpAddr::V6(ip) => format!("{:x}/64", ip.to_bits() >> 64),
    }
}

impl ClientInfo {
    /// What it is counted by.
    pub fn network(&self) -> String {
        self.forwarded_for.or(self.ip).map(network_of).unwrap_or_default()
    }

    /// The proxy on whose word [`Self::network`] rests, if that is not a trusted one.
    pub fn unlisted_proxy(&self) -> Option<String> {
        self.forwarded_for.and(self.ip).map(network_of)
    }
}

/// Whoever is signing in.
#[derive(Clone, Debug)]
pub struct Visitor {
    pub browser: Browser,
    pub client: ClientInfo,
    /// Absent if they asked for none that we have.
    pub locale: Option<String>,
    pub session_cookie: Option<Secret>,
    pub trust_cookie: Option<Secret>,
}

impl Visitor {
    /// A program, whose cookies count for nothing.
    pub fn without_browser(client: ClientInfo, locale: Option<&str>) -> Self {
        let browser = Browser::none();
        Self {
            browser,
            client,
            locale: locale.map(str::to_owned),
            session_cookie: None,
            trust_cookie: None,
        }
    }
}
