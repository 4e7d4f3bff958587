use std::net::IpAddr;

use crate::support::Secret;

/// The marks (cookie digests) by which a browser is recognised. It has more than one only
/// if several tabs made their very first request at the same moment.
#[derive(Clone, Debug)]
pub struct Browser {
    pub mark: String,
    pub other_marks: Vec<String>,
    /// Whether it came with none, and so may be a program that keeps no cookies.
    pub is_new: bool,
}

impl Browser {
    /// It has a mark that no real one has.
    pub fn none() -> Self {
        Self { mark: String::new(), other_marks: Vec::new(), is_new: true }
    }

    pub fn marks(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&self.mark).chain(&self.other_marks).map(String::as_str)
    }

    pub fn has_mark(&self, mark: &str) -> bool {
        self.marks().any(|own| own == mark)
    }
}

/// Where a request came from, for the audit trail.
#[derive(Clone, Debug, Default)]
pub struct Client {
    pub ip: Option<IpAddr>,
    pub user_agent: Option<String>,
    /// Where an admin is acting: their user id, `app:` and an app's id, `command`, `setup link` or `first_admin`.
    pub admin: Option<String>,
}

impl Client {
    pub fn of_command() -> Self {
        Self { admin: Some("command".into()), ..Self::default() }
    }
}

/// Whoever is signing in.
#[derive(Clone, Debug)]
pub struct Visitor {
    pub browser: Browser,
    pub client: Client,
    /// Absent if they asked for none that we have.
    pub locale: Option<String>,
    pub session_cookie: Option<Secret>,
    pub trust_cookie: Option<Secret>,
}

impl Visitor {
    /// A program, whose cookies count for nothing.
    pub fn without_browser(client: Client, locale: Option<&str>) -> Self {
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
