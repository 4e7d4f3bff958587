//! Apple: a client secret that the client signs, an answer that is posted from another site, a name
//! that comes only once, and flags that are strings.

use aws_lc_rs::digest::{SHA256, digest};
use aws_lc_rs::signature::{ECDSA_P256_SHA256_FIXED_SIGNING, EcdsaKeyPair, KeyPair};
use base64::prelude::{BASE64_STANDARD, Engine};
use jsonwebtoken::{Algorithm, DecodingKey, Validation};
use rocket::http::ContentType;
use rocket::{Route, State, get, post, routes};
use serde_json::{Value, json};
use url::Url;

use super::openid;
use crate::sandbox::form::{Fields, field, fields};
use crate::sandbox::http::{Call, Reply};
use crate::sandbox::people::Person;
use crate::sandbox::provider::Pretend;
use crate::sandbox::state::Sandbox;

const ISSUER: &str = "https://appleid.apple.com";
const TEAM_ID: &str = "SANDBOX001";
const KEY_ID: &str = "SANDBOXKEY";
/// PKCS#8 for P-256, up to the private number.
const KEY_PREFIX: &str = "3041020100301306072a8648ce3d020106082a8648ce3d030107042730250201010420";

pub const PROVIDER: Pretend = Pretend {
    id: "apple",
    label: "Apple",
    client_id: "com.example.sandbox",
    client_secret: "",
    key_settings: Some(key_settings),
    check_request,
    urls: &[("discovery_url", "/.well-known/openid-configuration")],
};

pub fn routes() -> Vec<Route> {
    routes![discovery, authorize, token, keys, revoke]
}

/// The same at every start, like the other providers' secrets, and as little a secret.
fn client_key() -> Vec<u8> {
    [&hex::decode(KEY_PREFIX).unwrap_or_default(), digest(&SHA256, b"Braid's sandbox").as_ref()]
        .concat()
}

/// The lines of its table that stand in for `client_secret`.
fn key_settings() -> String {
    format!(
        "team_id = \"{TEAM_ID}\"\nkey_id = \"{KEY_ID}\"\nprivate_key = \"{}\"",
        BASE64_STANDARD.encode(client_key())
    )
}

fn is_from_client(form: &Fields, now: i64) -> bool {
    let check = || {
        let pair =
            EcdsaKeyPair::from_pkcs8(&ECDSA_P256_SHA256_FIXED_SIGNING, &client_key()).ok()?;
        let mut validation = Validation::new(Algorithm::ES256);
        validation.set_audience(&[ISSUER]);
        validation.validate_exp = false;
        let key = DecodingKey::from_ec_der(pair.public_key().as_ref());
        let secret =
            jsonwebtoken::decode::<Value>(field(form, "client_secret"), &key, &validation).ok()?;
        let (claims, left) = (&secret.claims, secret.claims["exp"].as_i64()? - now);
        Some(
            secret.header.kid? == KEY_ID
                && [&claims["iss"], &claims["sub"], &claims["aud"]]
                    == [TEAM_ID, PROVIDER.client_id, ISSUER]
                && claims["iat"].as_i64()? <= now
                && (1..=15_777_000).contains(&left),
        )
    };
    field(form, "client_id") == PROVIDER.client_id && check() == Some(true)
}

/// Someone whose domain is not a company's hides their address.
fn address(person: &Person) -> Option<String> {
    let relay = || format!("{}@privaterelay.appleid.com", person.handle);
    person.email.clone().map(|email| if person.workspace { email } else { relay() })
}

fn seen_key(person: &Person) -> String {
    format!("apple:{}", person.id)
}

/// Posts what others put in the query. `user` comes with a person's first authorization only.
pub async fn post_back(mut url: Url, person: Option<&Person>, sandbox: &Sandbox) -> Reply {
    let mut posted: Fields = url.query_pairs().into_owned().collect();
    url.set_query(None);
    match person {
        None => drop(posted.insert("error".into(), "user_cancelled_authorize".into())),
        Some(person) if sandbox.ledger.is_first(&seen_key(person)).await => {
            let name = person.name.as_deref().unwrap_or_default();
            let (first, last) = name.split_once(' ').unwrap_or((name, ""));
            let user = json!({ "name": { "firstName": first, "lastName": last }, "email": address(person) });
            posted.insert("user".into(), user.to_string());
        }
        Some(_) => {}
    }
    Reply::page(200, "post_back", json!({ "url": url, "fields": posted }))
}

#[get("/.well-known/openid-configuration")]
fn discovery(call: Call<'_>) -> Reply {
    Reply::json(
        200,
        openid::metadata(
            ISSUER,
            &PROVIDER.root(&call.origin),
            ["/auth/authorize", "/auth/token", "/auth/keys"],
        ),
    )
}

fn check_request(query: &Fields) -> Option<&'static str> {
    if !field(query, "scope")
        .split_whitespace()
        .all(|scope| ["openid", "name", "email"].contains(&scope))
    {
        return Some("invalid_scope: the scopes are name and email.");
    }
    (field(query, "response_mode") != "form_post")
        .then_some("invalid_request: a scope needs response_mode=form_post.")
}

#[get("/auth/authorize")]
fn authorize(call: Call<'_>, sandbox: &State<Sandbox>) -> Reply {
    sandbox.chooser(&PROVIDER, &call)
}

#[get("/auth/keys")]
fn keys(sandbox: &State<Sandbox>) -> Reply {
    Reply::json(200, json!({ "keys": [sandbox.key.jwk] })).with("Cache-Control", "no-store")
}

#[post("/auth/token", data = "<form>")]
async fn token(form: &str, sandbox: &State<Sandbox>) -> Reply {
    let form = fields(form);
    if !is_from_client(&form, sandbox.clock.now().seconds()) {
        return openid::error(400, "invalid_client");
    }
    let answer = sandbox.openid_tokens(&PROVIDER, &form, |grant| {
        let (person, email) =
            (&grant.person, address(&grant.person).filter(|_| grant.has_scope("email")));
        let claims = json!({
            "iss": ISSUER,
            "sub": format!("001234.{:032x}.0001", person.id),
            "email_verified": email.as_ref().map(|_| person.verified.to_string()),
            "is_private_email": email.as_ref().map(|_| (!person.workspace).to_string()),
            "email": email,
        });
        (claims, true)
    });
    answer.await
}

/// After this, the person's next authorization is a first one again.
#[post("/auth/revoke", data = "<form>")]
async fn revoke(form: &str, sandbox: &State<Sandbox>) -> Reply {
    let form = fields(form);
    if !is_from_client(&form, sandbox.clock.now().seconds()) {
        return openid::error(400, "invalid_client");
    }
    if let Some(grant) = sandbox.ledger.revoke(&PROVIDER, field(&form, "token")).await {
        sandbox.ledger.forget(&seen_key(&grant.person)).await;
    }
    Reply::text(200, ContentType::Text, "")
}
