//! An HTTP client that behaves like a browser.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use reqwest::Method;
use rocket::http::Cookie;
use serde_json::Value;
use url::Url;

use super::{Folder, Page, json};

/// The socket that requests for Braid's public URL really go to. A restart changes it.
pub(super) struct Transport {
    pub address: String,
    /// Every URL, body and cookie sent or received since a test began to record them.
    pub traffic: Option<Vec<String>>,
}

impl Transport {
    pub fn to(address: String) -> Arc<Mutex<Self>> {
        Arc::new(Mutex::new(Self { address, traffic: None }))
    }
}

/// Keeps cookies and follows redirects. It sends nothing beyond loopback: a redirect to any other
/// host, such as the app's, ends as a page with that URL and no content. Clones are tabs.
#[derive(Clone)]
pub struct Browser {
    pub base: String,
    transport: Arc<Mutex<Transport>>,
    http: reqwest::Client,
    cookies: Arc<Mutex<BTreeMap<String, String>>>,
    headers: Vec<(String, String)>,
    follows: bool,
    /// Keeps the data folder alive when a test drops its `World` and holds only this browser.
    _data: Option<Folder>,
}

impl Browser {
    pub(super) fn new(
        base: String,
        transport: Arc<Mutex<Transport>>,
        data: Option<Folder>,
    ) -> Self {
        let http =
            reqwest::Client::builder().no_proxy().tls_certs_only([]).pool_max_idle_per_host(0);
        let http = http.redirect(reqwest::redirect::Policy::none()).build().unwrap();
        Self {
            base,
            transport,
            http,
            cookies: Arc::default(),
            headers: Vec::new(),
            follows: true,
            _data: data,
        }
    }

    /// A browser for a Braid that really listens at this URL.
    pub fn at(base: &str) -> Self {
        Self::new(
            base.to_owned(),
            Transport::to(Url::parse(base).unwrap().origin().ascii_serialization()),
            None,
        )
    }

    pub fn header(&self, name: &str, value: &str) -> Self {
        let mut tab = self.clone();
        tab.headers.push((name.to_owned(), value.to_owned()));
        tab
    }

    pub fn bearer(&self, token: &str) -> Self {
        self.header("Authorization", &format!("Bearer {token}"))
    }

    /// A tab that returns the first response, even if it is a redirect.
    pub fn without_redirects(&self) -> Self {
        Self { follows: false, ..self.clone() }
    }

    pub(super) fn following(&self) -> Self {
        Self { follows: true, ..self.clone() }
    }

    /// Another browser, with a copy of the cookies as they are now.
    pub fn copy(&self) -> Self {
        Self { cookies: Arc::new(Mutex::new(self.cookies.lock().unwrap().clone())), ..self.clone() }
    }

    pub fn adopt_cookies_of(&self, other: &Self) {
        self.cookies.lock().unwrap().extend(other.cookies.lock().unwrap().clone());
    }

    /// Takes only the other browser's session, as if its user had signed in here in another tab.
    pub fn adopt_session_of(&self, other: &Self) {
        let session = other.cookies.lock().unwrap()["braid_session"].clone();
        self.cookies.lock().unwrap().insert("braid_session".into(), session);
    }

    pub fn cookie_header(&self) -> String {
        let cookies = self.cookies.lock().unwrap();
        cookies.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join("; ")
    }

    pub fn cookie_values(&self) -> Vec<String> {
        self.cookies.lock().unwrap().values().cloned().collect()
    }

    pub async fn get(&self, url: &str) -> Page {
        self.send(Method::GET, url, None).await
    }

    pub async fn post(&self, url: &str, fields: &[(&str, &str)]) -> Page {
        let body =
            url::form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish();
        self.send(Method::POST, url, Some(("application/x-www-form-urlencoded", body))).await
    }

    pub async fn post_json(&self, url: &str, body: Value) -> Page {
        self.send(Method::POST, url, Some(("application/json", body.to_string()))).await
    }

    /// Posts an email to a route under `/api/auth/`, with the password if that route takes one.
    pub async fn post_credentials(&self, route: &str, email: &str, password: &str) -> Page {
        let body = match route {
            "resetPassword" | "emailConfirm" => serde_json::json!({ "email": email }),
            _ => serde_json::json!({ "email": email, "password": password }),
        };
        self.post_json(&format!("/api/auth/{route}"), body).await
    }

    pub async fn send(&self, method: Method, url: &str, body: Option<(&str, String)>) -> Page {
        let url = if url.starts_with('/') { format!("{}{url}", self.base) } else { url.to_owned() };
        let mut page = self.exchange(method, Url::parse(&url).unwrap(), body).await;
        for _ in 0..10 {
            if !self.follows || page.status != 303 {
                return page;
            }
            page = self.exchange(Method::GET, Url::parse(&page.location()).unwrap(), None).await;
        }
        panic!("a redirect loop at {}", page.url);
    }

    fn record(&self, text: &str) {
        if let Some(traffic) = &mut self.transport.lock().unwrap().traffic {
            traffic.push(text.to_owned());
        }
    }

    async fn exchange(&self, method: Method, url: Url, body: Option<(&str, String)>) -> Page {
        let mut page = Page {
            browser: self.following(),
            url: url.to_string(),
            status: 0,
            headers: Default::default(),
            body: String::new(),
        };
        self.record(url.as_str());
        let is_braid = url.origin() == Url::parse(&self.base).unwrap().origin();
        let target = match is_braid {
            true => {
                format!(
                    "{}{}",
                    self.transport.lock().unwrap().address,
                    &url[url::Position::BeforePath..]
                )
            }
            false if url.host_str() == Some("127.0.0.1") => url.to_string(),
            false => return page,
        };
        let mut request = self.http.request(method, target);
        for (name, value) in &self.headers {
            request = request.header(name, value);
        }
        if is_braid {
            request = request.header("Cookie", self.cookie_header());
        }
        if let Some((content_type, body)) = body {
            self.record(&body);
            request = request.header("Content-Type", content_type).body(body);
        }
        let response = request.send().await.unwrap();
        for line in response.headers().get_all("Set-Cookie") {
            let cookie = Cookie::parse(line.to_str().unwrap()).unwrap();
            self.record(&format!("cookie={}", cookie.value()));
            let mut cookies = self.cookies.lock().unwrap();
            match cookie.max_age().is_some_and(|age| age.is_zero()) {
                true => cookies.remove(cookie.name()),
                false => cookies.insert(cookie.name().into(), cookie.value().into()),
            };
        }
        page.status = response.status().as_u16();
        page.headers = response.headers().clone();
        page.body = response.text().await.unwrap();
        self.record(&page.body);
        page
    }

    /// Starts a sign-in with this provider, as the app `web` would.
    pub async fn challenge(&self, provider: &str) -> Page {
        self.get(&format!("/api/auth/challenge/{provider}?app=web&state=s1")).await
    }

    pub async fn sign_in(&self, provider: &str, person: &str) -> Page {
        self.challenge(provider).await.choose(person).await
    }

    pub async fn register(&self, email: &str, password: &str) -> Page {
        let form = self.get("/register?app=web&state=s1").await;
        form.submit("Create account", &[("email", email), ("password", password)]).await
    }

    pub async fn log_in(&self, login: &str, password: &str) -> Page {
        let form = self.get("/login?app=web&state=s1").await;
        form.submit("Sign in with password", &[("email", login), ("password", password)]).await
    }

    /// The URL that the provider sends this browser back to, not yet visited.
    pub async fn callback_url(&self, provider: &str, person: &str) -> String {
        self.challenge(provider).await.without_redirects().choose(person).await.location()
    }

    /// `/api/auth/me`, or null when nobody is signed in.
    pub async fn me(&self) -> Value {
        let answer = self.get("/api/auth/me").await;
        if answer.status == 401 { json!(null) } else { answer.expect(200).json() }
    }

    pub async fn update_profile(&self, change: Value) -> Page {
        let body = ("application/json", change.to_string());
        self.send(Method::PUT, "/api/auth/updateProfile", Some(body)).await
    }

    pub async fn delete_user(&self, id: &str) -> Page {
        let body = ("application/json", String::new());
        self.send(Method::DELETE, &format!("/api/auth/deleteUser/{id}"), Some(body)).await
    }

    pub async fn log_out(&self) -> Page {
        self.post_json("/api/auth/logout", json!({})).await
    }

    /// The OpenID Connect discovery document.
    pub async fn discovery(&self) -> Value {
        self.get("/.well-known/openid-configuration").await.expect(200).json()
    }

    pub async fn jwks(&self) -> Value {
        self.get("/.well-known/jwks.json").await.expect(200).json()
    }
}
