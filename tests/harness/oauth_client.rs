//! An OAuth client of Braid's.

use base64::prelude::{BASE64_STANDARD, Engine};

use super::{APP, Browser, Page, Value, World, claims_of, param};

pub const SERVER_SECRET: &str = "the server's secret: +%&=";
/// The PKCE code verifier and code challenge of RFC 7636, appendix B.
pub const VERIFIER: &str = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";
pub const CHALLENGE: &str = "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM";
pub const DEVICE_GRANT: &str = "urn:ietf:params:oauth:grant-type:device_code";

/// Settings for more clients and two APIs. The public client `web` always exists.
pub const APPS: &str = r#"
apps.server.secret = "the server's secret: +%&="
apps.server.redirect_uris = ["http://app.test/callback"]
apps.server.post_logout_redirect_uris = ["http://app.test/bye"]
apps.server.grants = ["authorization_code", "refresh_token", "client_credentials", "password", "device_code", "token_exchange"]
apps.server.scopes = ["openid", "profile", "email", "phone", "offline_access", "orders:read", "bills:read"]
apps.partner.name = "Partner <Ltd>"
apps.partner.third_party = true
apps.partner.redirect_uris = ["http://app.test/callback"]
apps.partner.origins = ["http://partner.test"]
apps.tv.grants = ["urn:ietf:params:oauth:grant-type:device_code", "refresh_token"]
apis.orders = { audience = "https://orders.test", scopes = ["orders:read"] }
apis.bills = { audience = "https://bills.test", scopes = ["bills:read"] }
"#;

impl World {
    /// With mail, and the apps `web`, `server`, `partner` and `tv`.
    pub async fn with_apps(settings: &str) -> Self {
        Self::with_mail(&format!("{APPS}{settings}")).await
    }

    pub fn app(&self, id: &'static str) -> OAuthClient {
        OAuthClient { id, http: self.browser() }
    }
}

/// An OAuth client that calls Braid's endpoints as the app with this id.
pub struct OAuthClient {
    pub id: &'static str,
    pub http: Browser,
}

pub struct TokenResponse(pub Value);

impl TokenResponse {
    #[track_caller]
    pub fn get(&self, name: &str) -> &str {
        self.0[name].as_str().unwrap_or_else(|| panic!("no {name} in {}", self.0))
    }

    pub fn access_token(&self) -> &str {
        self.get("access_token")
    }

    #[track_caller]
    pub fn claims(&self, token: &str) -> Value {
        claims_of(self.get(token))
    }
}

impl Page {
    #[track_caller]
    pub fn expect_tokens(&self) -> TokenResponse {
        TokenResponse(self.expect(200).json())
    }

    #[track_caller]
    pub fn expect_oauth_error(&self, status: u16, error: &str) {
        assert_eq!(self.expect(status).header("Content-Type"), "application/json");
        assert_eq!(self.json()["error"], error, "{}", self.body);
    }

    /// The `code`, or else the `error`, of the authorization response.
    #[track_caller]
    pub fn authorization_code(&self) -> Result<String, String> {
        assert!(self.is_at_app(), "not at the app but at {}: {}", self.url, self.text());
        assert_eq!(param(&self.url, "iss").unwrap(), self.browser.base);
        param(&self.url, "code").ok_or_else(|| param(&self.url, "error").unwrap())
    }
}

impl OAuthClient {
    /// The query of a valid authorization request, with `changes` applied. An empty value counts as
    /// absent.
    pub fn query(&self, changes: &str) -> String {
        let good = format!(
            "client_id={}&redirect_uri={APP}&response_type=code&scope=openid+profile+email+offline_access\
             &state=s1&nonce=n1&code_challenge={CHALLENGE}&code_challenge_method=S256",
            self.id
        );
        let name = |pair: &str| pair.split('=').next().unwrap().to_owned();
        let kept = good
            .split('&')
            .filter(|pair| changes.split('&').all(|change| name(change) != name(pair)));
        kept.chain([changes]).collect::<Vec<_>>().join("&")
    }

    /// Sends the browser to the authorization endpoint.
    pub async fn authorize(&self, browser: &Browser, changes: &str) -> Page {
        browser.get(&format!("/connect/authorize?{}", self.query(changes))).await
    }

    /// Posts to `/connect/{endpoint}`. `server` authenticates by HTTP Basic; the others send only
    /// `client_id`.
    pub async fn call(&self, endpoint: &str, fields: &[(&str, &str)]) -> Page {
        let route = format!("/connect/{endpoint}");
        if self.id != "server" {
            return self.http.post(&route, &[fields, &[("client_id", self.id)]].concat()).await;
        }
        let secret: String =
            url::form_urlencoded::byte_serialize(SERVER_SECRET.as_bytes()).collect();
        self.http.header("Authorization", &basic(self.id, &secret)).post(&route, fields).await
    }

    pub async fn grant(&self, grant_type: &str, fields: &[(&str, &str)]) -> Page {
        self.call("token", &[fields, &[("grant_type", grant_type)]].concat()).await
    }

    pub async fn redeem(&self, redirect: &Page) -> Page {
        let code = redirect.authorization_code().unwrap();
        self.grant(
            "authorization_code",
            &[("code", &code), ("redirect_uri", APP), ("code_verifier", VERIFIER)],
        )
        .await
    }

    /// Runs the authorization code flow in a browser that is already signed in.
    pub async fn tokens(&self, browser: &Browser, changes: &str) -> TokenResponse {
        self.redeem(&self.authorize(browser, changes).await).await.expect_tokens()
    }

    pub async fn refresh(&self, tokens: &TokenResponse) -> Page {
        self.grant("refresh_token", &[("refresh_token", tokens.get("refresh_token"))]).await
    }

    pub async fn authorize_device(&self) -> TokenResponse {
        self.call("device", &[("scope", "openid email offline_access")]).await.expect_tokens()
    }

    pub async fn poll(&self, codes: &TokenResponse) -> Page {
        self.grant(DEVICE_GRANT, &[("device_code", codes.get("device_code"))]).await
    }

    pub async fn userinfo(&self, tokens: &TokenResponse) -> Page {
        self.http.bearer(tokens.access_token()).get("/connect/userinfo").await
    }

    pub async fn introspect(&self, token: &str) -> Value {
        self.call("introspect", &[("token", token)]).await.expect(200).json()
    }

    /// Asserts that neither the access token nor the refresh token works.
    pub async fn expect_revoked(&self, tokens: &TokenResponse) {
        self.userinfo(tokens).await.expect_oauth_error(401, "invalid_token");
        self.refresh(tokens).await.expect_oauth_error(400, "invalid_grant");
    }
}

pub fn basic(id: &str, secret: &str) -> String {
    format!("Basic {}", BASE64_STANDARD.encode(format!("{id}:{secret}")))
}
