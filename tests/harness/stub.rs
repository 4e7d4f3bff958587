//! A scripted upstream provider or webhook receiver.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use braid::crypto::SigningKey;
use braid::domain::oauth::Algorithm;
use braid::render::Renderer;
use braid::support::Clock;
use braid::web::server::Server;
use rocket::data::ToByteUnit;
use rocket::http::{Method, Status};
use rocket::route::{Handler, Outcome};
use rocket::{Data, Request, Response, Route};

use super::{Browser, Page, Value, World, json, param};

/// Each key is generated once per run, because RSA key generation is slow.
pub fn rsa_key(index: usize) -> Arc<SigningKey> {
    static KEYS: [OnceLock<Arc<SigningKey>>; 4] = [const { OnceLock::new() }; 4];
    KEYS[index].get_or_init(|| SigningKey::generate(Algorithm::RS256).unwrap().into()).clone()
}

#[derive(Clone)]
pub struct StubResponse {
    status: u16,
    headers: Vec<(String, String)>,
    body: String,
    hangs: bool,
}

impl StubResponse {
    pub fn new(status: u16, body: impl ToString) -> Self {
        Self { status, headers: Vec::new(), body: body.to_string(), hangs: false }
    }

    pub fn ok(body: impl ToString) -> Self {
        Self::new(200, body)
    }

    pub fn never() -> Self {
        Self { hangs: true, ..Self::ok("") }
    }

    pub fn header(mut self, name: &str, value: &str) -> Self {
        self.headers.push((name.into(), value.into()));
        self
    }
}

#[derive(Clone)]
pub struct RecordedRequest {
    pub method: String,
    pub url: String,
    pub headers: HashMap<String, String>,
    pub body: String,
}

#[derive(Clone, Default)]
struct StubHandler {
    responses: Arc<Mutex<HashMap<String, StubResponse>>>,
    requests: Arc<Mutex<Vec<(String, RecordedRequest)>>>,
}

#[rocket::async_trait]
impl Handler for StubHandler {
    async fn handle<'r>(&self, request: &'r Request<'_>, data: Data<'r>) -> Outcome<'r> {
        let path = request.uri().path().to_string();
        let recorded = RecordedRequest {
            method: request.method().to_string(),
            url: format!("http://stub{}", request.uri()),
            headers: request
                .headers()
                .iter()
                .map(|h| (h.name().as_str().to_lowercase(), h.value().into()))
                .collect(),
            body: data.open(1.mebibytes()).into_string().await.unwrap().into_inner(),
        };
        self.requests.lock().unwrap().push((path.clone(), recorded));
        let scripted = self
            .responses
            .lock()
            .unwrap()
            .get(&path)
            .cloned()
            .unwrap_or(StubResponse::new(404, ""));
        if scripted.hangs {
            std::future::pending::<()>().await;
        }
        let mut response = Response::build();
        response
            .status(Status::new(scripted.status))
            .sized_body(None, std::io::Cursor::new(scripted.body));
        for (name, value) in scripted.headers {
            response.raw_header(name, value);
        }
        Outcome::Success(response.finalize())
    }
}

/// An HTTP server with scripted responses. It starts as a well-behaved OpenID provider.
pub struct Stub {
    pub origin: String,
    handler: StubHandler,
}

impl Stub {
    pub async fn start() -> Self {
        let handler = StubHandler::default();
        let routes = [Method::Get, Method::Post, Method::Delete]
            .map(|method| Route::ranked(9, method, "/<_..>", handler.clone()));
        let server = Server::new(
            ([127, 0, 0, 1], 0).into(),
            Arc::new(Renderer::new(&Default::default()).unwrap()),
        );
        let server = server.with(|rocket| rocket.mount("/", routes)).start().await.unwrap();
        let stub = Self { origin: format!("http://{}", server.address), handler };
        stub.respond("/.well-known/openid-configuration", StubResponse::ok(stub.metadata()));
        stub.respond("/keys", StubResponse::ok(json!({ "keys": [rsa_key(0).jwk] })));
        stub.respond(
            "/token",
            StubResponse::ok(json!({ "access_token": "stub-token", "token_type": "Bearer" })),
        );
        stub
    }

    pub fn metadata(&self) -> Value {
        let origin = &self.origin;
        json!({
            "issuer": origin,
            "authorization_endpoint": format!("{origin}/authorize"),
            "token_endpoint": format!("{origin}/token"),
            "jwks_uri": format!("{origin}/keys"),
        })
    }

    pub fn respond(&self, path: &str, scripted: StubResponse) {
        self.handler.responses.lock().unwrap().insert(path.into(), scripted);
    }

    pub fn requests_to(&self, path: &str) -> Vec<RecordedRequest> {
        let requests = self.handler.requests.lock().unwrap();
        requests.iter().filter(|(at, _)| at == path).map(|(_, request)| request.clone()).collect()
    }

    /// A `providers.toml` table named `stub` for this preset. `{origin}` in `keys` becomes the
    /// stub's origin.
    pub fn table(&self, preset: &str, keys: &str) -> String {
        let keys = keys.replace("{origin}", &self.origin);
        format!(
            "[stub]\npreset = '{preset}'\nclient_id = 'client'\nclient_secret = 'example-app-secret'\n{keys}\n"
        )
    }

    pub async fn as_oidc(keys: &str) -> (Self, World) {
        Self::as_preset("oidc", &format!("issuer = '{{origin}}'\n{keys}")).await
    }

    /// A plain OAuth 2.0 provider, with the endpoints `/authorize`, `/token` and `/me`.
    pub async fn as_oauth2(preset: &str, keys: &str) -> (Self, World) {
        let urls = "authorize_url = '{origin}/authorize'\ntoken_url = '{origin}/token'\nprofile_url = '{origin}/me'";
        Self::as_preset(preset, &format!("{urls}\n{keys}")).await
    }

    pub async fn as_preset(preset: &str, keys: &str) -> (Self, World) {
        let stub = Self::start().await;
        let world = World::with("linking.missing_email = 'allow'", &stub.table(preset, keys)).await;
        (stub, world)
    }

    /// Signs in with the stub's current responses.
    pub async fn sign_in(&self, world: &World) -> Page {
        let browser = world.browser();
        Self::callback(
            &browser,
            &browser.without_redirects().challenge("stub").await.location(),
            "",
        )
        .await
    }

    pub async fn callback(browser: &Browser, authorize_url: &str, extra: &str) -> Page {
        let state = param(authorize_url, "state").unwrap();
        browser.get(&format!("/api/auth/callback/stub?code=stub-code&state={state}{extra}")).await
    }

    /// Signs in with the ID token that `sign` makes from a set of good claims.
    pub async fn sign_in_with_id_token(
        &self,
        world: &World,
        sign: impl FnOnce(Value) -> String,
    ) -> Page {
        let browser = world.browser();
        let authorize_url = browser.without_redirects().challenge("stub").await.location();
        let now = world.clock.now().seconds();
        let id_token = sign(json!({
            "iss": self.origin, "aud": "client", "sub": "person-1", "iat": now, "exp": now + 300,
            "nonce": param(&authorize_url, "nonce"),
            "email": "pat@example.com", "email_verified": true, "name": "Pat",
        }));
        self.respond(
            "/token",
            StubResponse::ok(json!({ "access_token": "stub-token", "id_token": id_token })),
        );
        Self::callback(&browser, &authorize_url, "").await
    }

    /// Signs in with an ID token that has these claims changed. A null removes the claim.
    pub async fn sign_in_with_claims(&self, world: &World, changes: Value) -> Page {
        self.sign_in_with_id_token(world, |mut claims| {
            let fields = claims.as_object_mut().unwrap();
            fields.extend(changes.as_object().unwrap().clone());
            fields.retain(|_, value| !value.is_null());
            rsa_key(0).sign("JWT", &claims).unwrap()
        })
        .await
    }
}
