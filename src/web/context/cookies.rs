//! Braid's cookies: the session, "Trust this browser", the language that an app asked for, and one that ties sign-ins and forms to a browser.

use std::time::Duration;

use rocket::http::{Cookie, CookieJar, SameSite};

use super::site::Site;
use crate::crypto::fingerprint;
use crate::domain::Browser;
use crate::support::{Secret, random};

const SESSION: &str = "braid_session";
const TRUST: &str = "braid_trust";
const LANGUAGE: &str = "braid_language";
/// Longer than a sign-in with a mailed link takes.
const LANGUAGE_LIFETIME: Duration = Duration::from_secs(3600);
/// Each gets a name of its own, so that tabs which start together do not overwrite one another's.
const BROWSER: &str = "braid_browser_";
const MAX_BROWSER_COOKIES: usize = 8;
/// The longest that browsers keep a cookie.
const BROWSER_LIFETIME: Duration = Duration::from_secs(400 * 24 * 3600);

impl Site {
    /// `__Host-` keeps other subdomains from planting one.
    fn cookie_name(&self, name: &str) -> String {
        if self.url.is_https() { format!("__Host-{name}") } else { name.to_owned() }
    }

    /// Lax, because the way back from a provider is a cross-site navigation.
    /// Without a lifetime, it ends when the browser closes.
    fn cookie(&self, name: &str, value: &str, lifetime: Option<Duration>) -> Cookie<'static> {
        let mut cookie = Cookie::build((self.cookie_name(name), value.to_owned()))
            .path("/")
            .http_only(true)
            .secure(self.url.is_https())
            .same_site(SameSite::Lax)
            .build();
        cookie.set_max_age(lifetime.and_then(|lifetime| lifetime.try_into().ok()));
        cookie
    }

    pub(in crate::web) fn session_cookie_name(&self) -> String {
        self.cookie_name(SESSION)
    }

    pub(in crate::web) fn session_cookie(&self, jar: &CookieJar<'_>) -> Option<Secret> {
        jar.get(&self.session_cookie_name()).map(|cookie| Secret::new(cookie.value()))
    }

    pub(in crate::web) fn set_session_cookie(
        &self,
        jar: &CookieJar<'_>,
        value: &Secret,
        lifetime: Option<Duration>,
    ) {
        jar.add(self.cookie(SESSION, value.expose(), lifetime));
    }

    pub(in crate::web) fn clear_session_cookie(&self, jar: &CookieJar<'_>) {
        jar.add(self.cookie(SESSION, "", Some(Duration::ZERO)));
    }

    pub(in crate::web) fn trust_cookie(&self, jar: &CookieJar<'_>) -> Option<Secret> {
        jar.get(&self.cookie_name(TRUST)).map(|cookie| Secret::new(cookie.value()))
    }

    /// When the trust ends is the store's to say.
    pub(in crate::web) fn set_trust_cookie(&self, jar: &CookieJar<'_>, value: &Secret) {
        jar.add(self.cookie(TRUST, value.expose(), Some(BROWSER_LIFETIME)));
    }

    pub(in crate::web) fn language<'a>(&self, jar: &'a CookieJar<'_>) -> Option<&'a str> {
        jar.get(&self.cookie_name(LANGUAGE)).map(Cookie::value)
    }

    /// For the pages that follow, whose URLs do not name it.
    pub(in crate::web) fn set_language_cookie(&self, jar: &CookieJar<'_>, language: Option<&str>) {
        jar.add(self.cookie(LANGUAGE, language.unwrap_or_default(), Some(LANGUAGE_LIFETIME)));
    }

    /// The browser by its cookies. One that has none is given one.
    pub(in crate::web) fn browser(&self, jar: &CookieJar<'_>) -> Browser {
        let prefix = self.cookie_name(BROWSER);
        let mut browser_ids: Vec<String> = (jar.iter())
            .filter(|cookie| cookie.name().starts_with(&prefix) && !cookie.value().is_empty())
            .map(|cookie| fingerprint(cookie.value()))
            .collect();
        browser_ids.sort();
        browser_ids.truncate(MAX_BROWSER_COOKIES);
        let is_new = browser_ids.is_empty();
        let browser_id = browser_ids.pop().unwrap_or_else(|| {
            let name = format!("{BROWSER}{}", hex::encode(random::bytes::<3>()));
            let value = random::token();
            jar.add(self.cookie(&name, &value, Some(BROWSER_LIFETIME)));
            fingerprint(&value)
        });
        Browser { browser_id, other_ids: browser_ids, is_new }
    }
}
