//! An HTTP response, with assertions and the means to follow its links and forms.

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use reqwest::header::HeaderMap;
use scraper::{ElementRef, Html, Selector};
use serde_json::Value;
use url::Url;

use super::{APP, Browser, param};

#[derive(Clone)]
pub struct Page {
    pub browser: Browser,
    pub url: String,
    /// 0 if the browser was redirected to a host that it does not visit, such as the app's.
    pub status: u16,
    pub headers: HeaderMap,
    pub body: String,
}

/// Decodes a JWT without checking its signature. `verify_jwt` checks it.
pub fn claims_of(token: &str) -> Value {
    serde_json::from_slice(
        &BASE64_URL_SAFE_NO_PAD.decode(token.split('.').nth(1).unwrap()).unwrap(),
    )
    .unwrap()
}

fn selector(css: &str) -> Selector {
    Selector::parse(css).unwrap()
}

fn text_of(element: ElementRef<'_>) -> String {
    element.text().collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
}

type Fields = Vec<(String, String)>;

impl Page {
    #[track_caller]
    pub fn expect(&self, status: u16) -> &Self {
        assert_eq!(self.status, status, "at {}: {}", self.url, self.text());
        self
    }

    #[track_caller]
    pub fn expect_problem(&self, status: u16, code: &str) {
        assert_eq!(self.expect(status).header("Content-Type"), "application/problem+json");
        assert_eq!(self.json()["code"], code);
    }

    /// Asserts that this is the login page, showing the message for this error code.
    #[track_caller]
    pub fn expect_login_error(&self, code: &str) -> &Self {
        self.expect_at("/login");
        assert_eq!(param(&self.url, "error").as_deref(), Some(code), "at {}", self.url);
        assert_eq!(self.select("[role=alert]").len(), 1);
        self
    }

    /// Asserts that this page offers to connect a provider again, and shows the message for this error code.
    #[track_caller]
    pub fn expect_connect_error(&self, code: &str) {
        assert!(self.url.contains("/account/connect/"), "at {}", self.url);
        assert_eq!(param(&self.url, "error").as_deref(), Some(code));
        assert_eq!(self.select("[role=alert]").len(), 1);
    }

    #[track_caller]
    pub fn expect_at(&self, route: &str) -> &Self {
        let path = self.url.split(['?', '#']).next().unwrap();
        assert_eq!(path, format!("{}{route}", self.browser.base), "{}: {}", self.url, self.text());
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body)
            .unwrap_or_else(|_| panic!("not JSON at {}: {}", self.url, self.body))
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    #[track_caller]
    pub fn location(&self) -> String {
        Url::parse(&self.url).unwrap().join(self.expect(303).header("Location")).unwrap().into()
    }

    pub fn text(&self) -> String {
        text_of(Html::parse_document(&self.body).root_element())
    }

    /// The text of every element that matches.
    pub fn select(&self, css: &str) -> Vec<String> {
        Html::parse_document(&self.body).select(&selector(css)).map(text_of).collect()
    }

    pub fn attribute(&self, css: &str, name: &str) -> Option<String> {
        Html::parse_document(&self.body).select(&selector(css)).next()?.attr(name).map(Into::into)
    }

    /// The CSRF token of the page's first form.
    pub fn form_token(&self) -> String {
        self.attribute("[name=form_token]", "value").unwrap()
    }

    pub fn is_at_app(&self) -> bool {
        self.url.starts_with(APP)
    }

    /// The token that was delivered in the app's redirect URL.
    #[track_caller]
    pub fn token(&self) -> String {
        assert!(self.is_at_app(), "not at the app but at {}: {}", self.url, self.text());
        param(&self.url, "token").unwrap()
    }

    #[track_caller]
    pub fn claims(&self) -> Value {
        claims_of(&self.token())
    }

    /// The same page in a tab that follows no redirect.
    pub fn without_redirects(&self) -> Self {
        self.in_browser(&self.browser.without_redirects())
    }

    pub fn in_browser(&self, browser: &Browser) -> Self {
        Self { browser: browser.clone(), ..self.clone() }
    }

    pub async fn click(&self, label: &str) -> Page {
        self.submit(label, &[]).await
    }

    /// Submits a mailed code or a TOTP code.
    pub async fn enter_code(&self, code: &str) -> Page {
        self.submit("Confirm the code", &[("code", code)]).await
    }

    /// Follows the link, or presses the button, whose text has `label`. `typed` fills in its form.
    pub async fn submit(&self, label: &str, typed: &[(&str, &str)]) -> Page {
        let (target, fields) = self.find(label);
        let target = Url::parse(&self.url).unwrap().join(&target).unwrap();
        let Some(fields) = fields else { return self.browser.get(target.as_str()).await };
        let kept = fields.iter().filter(|(name, _)| typed.iter().all(|(typed, _)| typed != name));
        let typed = typed.iter().copied().filter(|(_, value)| *value != "off");
        let fields: Vec<_> =
            kept.map(|(name, value)| (name.as_str(), value.as_str())).chain(typed).collect();
        self.browser.post(target.as_str(), &fields).await
    }

    fn find(&self, label: &str) -> (String, Option<Fields>) {
        let html = Html::parse_document(&self.body);
        let found =
            html.select(&selector("a, button")).find(|element| text_of(*element).contains(label));
        let found =
            found.unwrap_or_else(|| panic!("no {label:?} at {}: {}", self.url, self.text()));
        if let Some(href) = found.attr("href") {
            return (href.to_owned(), None);
        }
        let form = found
            .ancestors()
            .filter_map(ElementRef::wrap)
            .find(|e| e.value().name() == "form")
            .unwrap();
        let is_sent = |input: &ElementRef<'_>| {
            input.attr("type") != Some("checkbox") || input.attr("checked").is_some()
        };
        let field = |input: ElementRef<'_>| {
            let unset = if input.attr("type") == Some("checkbox") { "on" } else { "" };
            Some((input.attr("name")?.to_owned(), input.attr("value").unwrap_or(unset).to_owned()))
        };
        let inputs = selector("input");
        let fields =
            form.select(&inputs).filter(is_sent).chain([found]).filter_map(field).collect();
        (form.attr("action").unwrap().to_owned(), Some(fields))
    }

    /// On a sandbox provider's page, signs in as a built-in person by name, or as anyone else by
    /// email.
    pub async fn choose(&self, person: &str) -> Page {
        let page = match person.contains('@') {
            true => self.choose_other(&[("email", person)]).await,
            false => self.click(person).await,
        };
        // Apple's page submits its response by a script, which this browser does not run.
        if page.select("h1") == ["Pretend Apple"] { page.click("Continue").await } else { page }
    }

    /// Signs in at a sandbox provider with these profile fields. The value `"off"` clears a
    /// checkbox.
    pub async fn choose_other(&self, fields: &[(&str, &str)]) -> Page {
        self.submit("Continue as this person", fields).await
    }
}
