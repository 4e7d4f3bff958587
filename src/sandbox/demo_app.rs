//! The demo's app. It knows Braid only over HTTP, as any app would.

use anyhow::Context;
use jsonwebtoken::jwk::JwkSet;
use jsonwebtoken::{Algorithm, DecodingKey, Validation};
use rocket::http::{Cookie, CookieJar, SameSite};
use rocket::{Build, Rocket, State, get, post, routes};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};

use super::form::{field, parse_form};
use super::http::{MockRequest, MockResponse};
use crate::support::random;

const TOKEN_COOKIE: &str = "demo_token";
const STATE_COOKIE: &str = "demo_state";

pub struct DemoApp {
    braid_url: String,
    http: reqwest::Client,
}

impl DemoApp {
    pub const ID: &str = "demo";
    pub const PATH: &str = "/demo";

    pub fn new(braid_url: String) -> anyhow::Result<Self> {
        Ok(Self {
            braid_url,
            http: reqwest::Client::builder().no_proxy().tls_certs_only([]).build()?,
        })
    }

    /// The app's table for `braid.toml`.
    pub fn table(&self) -> String {
        let callback = format!("{}{}/callback", self.braid_url, Self::PATH);
        format!(
            "[apps.{}]\nname = \"Demo app\"\nredirect_uris = [\"{callback}\"]\ndelivery = \"form_post\"\n",
            Self::ID
        )
    }

    pub fn mount(self, rocket: Rocket<Build>) -> Rocket<Build> {
        rocket.manage(self).mount(Self::PATH, routes![home, callback, sign_out])
    }

    async fn get<T: DeserializeOwned>(&self, url: &str, token: Option<&str>) -> anyhow::Result<T> {
        let mut request = self.http.get(url);
        if let Some(token) = token {
            request = request.bearer_auth(token);
        }
        Ok(request.send().await?.error_for_status()?.json().await?)
    }

    /// Verifies a token against Braid's JWKS, and returns its claims and `kid`.
    async fn verify(&self, token: &str) -> anyhow::Result<(Map<String, Value>, String)> {
        let metadata: Value =
            self.get(&format!("{}/.well-known/openid-configuration", self.braid_url), None).await?;
        let keys: JwkSet =
            self.get(metadata["jwks_uri"].as_str().context("no jwks_uri")?, None).await?;
        let kid = jsonwebtoken::decode_header(token)?.kid.context("no kid")?;
        let key = DecodingKey::from_jwk(keys.find(&kid).context("an unknown key")?)?;
        let mut validation = Validation::new(Algorithm::ES256);
        validation.set_issuer(&[&self.braid_url]);
        validation.set_audience(&[Self::ID]);
        validation.set_required_spec_claims(&["iss", "aud", "exp"]);
        Ok((jsonwebtoken::decode(token, &key, &validation)?.claims, kid))
    }

    async fn signed_in(&self, token: &str) -> anyhow::Result<Value> {
        let (claims, kid) = self.verify(token).await?;
        let me: Value = self.get(&format!("{}/api/auth/me", self.braid_url), Some(token)).await?;
        let shown = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let claims: Vec<Value> =
            claims.iter().map(|(name, value)| json!([name, shown(value)])).collect();
        Ok(json!({ "token": token, "kid": kid, "claims": claims, "me": me }))
    }

    async fn buttons(&self, state: &str) -> anyhow::Result<Vec<Value>> {
        let mut providers: Vec<Value> =
            self.get(&format!("{}/api/auth/providers", self.braid_url), None).await?;
        for provider in &mut providers {
            let challenge = provider["url"].as_str().context("no url")?;
            provider["url"] = json!(format!("{challenge}?app={}&state={state}", Self::ID));
            provider["icon"] = provider["id"].clone();
        }
        Ok(providers)
    }
}

fn cookie(name: &'static str, value: &str) -> Cookie<'static> {
    Cookie::build((name, value.to_owned()))
        .path(DemoApp::PATH)
        .http_only(true)
        .same_site(SameSite::Lax)
        .build()
}

#[get("/")]
async fn home(request: MockRequest<'_>, jar: &CookieJar<'_>, app: &State<DemoApp>) -> MockResponse {
    // Cookies belong to one host name, and the sign-in will end at Braid's.
    if request.origin != app.braid_url {
        return MockResponse::redirect(format!("{}{}", app.braid_url, DemoApp::PATH));
    }
    let state =
        jar.get(STATE_COOKIE).map_or_else(random::token, |cookie| cookie.value().to_owned());
    jar.add(cookie(STATE_COOKIE, &state));
    let mut signed_in = None;
    if let Some(token) = jar.get(TOKEN_COOKIE) {
        signed_in = app.signed_in(token.value()).await.ok();
    }
    let providers = app.buttons(&state).await.unwrap_or_default();
    MockResponse::page(
        200,
        "app",
        json!({
            "providers": providers,
            "login_url": format!("/login?app={}&state={state}", DemoApp::ID),
            "signed_in": signed_in,
            "failed": request.query.contains_key("failed"),
        }),
    )
}

#[post("/callback", data = "<form>")]
async fn callback(form: &str, jar: &CookieJar<'_>, app: &State<DemoApp>) -> MockResponse {
    let form = parse_form(form);
    let token = field(&form, "token");
    let has_own_state =
        jar.get(STATE_COOKIE).is_some_and(|state| state.value() == field(&form, "state"));
    if !has_own_state || app.verify(token).await.is_err() {
        return MockResponse::redirect(format!("{}?failed", DemoApp::PATH));
    }
    jar.add(cookie(TOKEN_COOKIE, token));
    MockResponse::redirect(DemoApp::PATH)
}

#[post("/sign-out")]
async fn sign_out(jar: &CookieJar<'_>, app: &State<DemoApp>) -> MockResponse {
    if let Some(token) = jar.get(TOKEN_COOKIE) {
        let request =
            app.http.post(format!("{}/api/auth/logout", app.braid_url)).bearer_auth(token.value());
        if let Err(error) = request.send().await {
            tracing::warn!(%error, "the demo app could not end Braid's session");
        }
        jar.remove(cookie(TOKEN_COOKIE, ""));
    }
    MockResponse::redirect(DemoApp::PATH)
}
