//! GitHub: plain OAuth 2.0, with errors under HTTP 200 and a private, paged list of addresses.

use rocket::http::ContentType;
use rocket::{Route, State, get, post, routes};
use serde_json::{Value, json};
use url::Url;

use crate::sandbox::form::{field, fields};
use crate::sandbox::http::{Call, Reply};
use crate::sandbox::ledger::{Grant, Refusal};
use crate::sandbox::provider::Pretend;
use crate::sandbox::state::Sandbox;

pub const PROVIDER: Pretend = Pretend {
    id: "github",
    label: "GitHub",
    client_id: "sandbox-github",
    client_secret: "sandbox-github-secret",
    key_settings: None,
    check_request: |_| None,
    urls: &[
        ("authorize_url", "/login/oauth/authorize"),
        ("token_url", "/login/oauth/access_token"),
        ("profile_url", "/api/user"),
        ("emails_url", "/api/user/emails"),
    ],
};

pub fn routes() -> Vec<Route> {
    routes![authorize, token, user, emails, orgs, teams]
}

pub fn decorate_callback(url: &mut Url) {
    url.query_pairs_mut().append_pair("iss", "https://github.com/login/oauth");
}

#[get("/login/oauth/authorize")]
fn authorize(call: Call<'_>, sandbox: &State<Sandbox>) -> Reply {
    sandbox.chooser(&PROVIDER, &call)
}

#[post("/login/oauth/access_token", data = "<form>")]
async fn token(form: &str, call: Call<'_>, sandbox: &State<Sandbox>) -> Reply {
    let form = fields(form);
    let error = |code: &str| {
        vec![("error", code.to_owned()), ("error_description", code.replace('_', " "))]
    };
    let answer = if call.is_from(&PROVIDER, &form) {
        match sandbox.ledger.redeem(&PROVIDER, &form, "gho_").await {
            Ok((token, grant)) => vec![
                ("access_token", token),
                ("scope", field(&grant.request, "scope").replace(' ', ",")),
                ("token_type", "bearer".into()),
            ],
            Err(Refusal::RedirectMismatch) => error("redirect_uri_mismatch"),
            Err(Refusal::BadCode | Refusal::BadVerifier) => error("bad_verification_code"),
        }
    } else {
        error("incorrect_client_credentials")
    };
    if call.header("Accept").contains("application/json") {
        return Reply::json(200, answer.into_iter().collect());
    }
    let encoded =
        url::form_urlencoded::Serializer::new(String::new()).extend_pairs(answer).finish();
    Reply::text(200, ContentType::Form, encoded)
}

async fn admit(call: &Call<'_>, sandbox: &Sandbox) -> Result<Grant, Reply> {
    if call.header("User-Agent").is_empty() {
        return Err(Reply::text(403, ContentType::HTML, "Requests must have a User-Agent header."));
    }
    let grant = sandbox.ledger.grant_of(&PROVIDER, call.bearer()).await;
    grant.ok_or_else(|| Reply::json(401, json!({ "message": "Bad credentials" })))
}

/// `email` is the public address, which these people do not have.
#[get("/api/user")]
async fn user(call: Call<'_>, sandbox: &State<Sandbox>) -> Result<Reply, Reply> {
    let person = admit(&call, sandbox).await?.person;
    let user = json!({
        "id": person.id,
        "login": person.handle,
        "name": person.name,
        "email": null,
        "type": "User",
    });
    Ok(Reply::json(200, user))
}

#[get("/api/user/emails")]
async fn emails(call: Call<'_>, sandbox: &State<Sandbox>) -> Result<Reply, Reply> {
    let grant = admit(&call, sandbox).await?;
    if !grant.has_scope("user:email") && !grant.has_scope("user") {
        return Err(Reply::json(404, json!({ "message": "Not Found" })));
    }
    let person = grant.person;
    let entry = |email: &str, primary: bool, verified: bool| {
        json!({
            "email": email,
            "primary": primary,
            "verified": verified,
            "visibility": primary.then_some("private"),
        })
    };
    let noreply = format!("{}+{}@users.noreply.github.com", person.id, person.handle);
    let mut all: Vec<Value> = vec![entry(&noreply, person.email.is_none(), true)];
    all.extend(person.other_emails.iter().map(|email| entry(email, false, true)));
    all.extend(person.email.iter().map(|email| entry(email, true, person.verified)));

    let per_page = call.param("per_page").parse().unwrap_or(30usize).clamp(1, 100);
    let page = call.param("page").parse().unwrap_or(1usize).clamp(1, 1000);
    let mut pages = all.chunks(per_page).skip(page - 1);
    let reply = Reply::json(200, json!(pages.next().unwrap_or_default()));
    let next = format!(
        "{}/api/user/emails?per_page={per_page}&page={}",
        PROVIDER.root(&call.origin),
        page + 1
    );
    Ok(if pages.next().is_some() {
        reply.with("Link", format!("<{next}>; rel=\"next\""))
    } else {
        reply
    })
}

/// Whoever has a company's address is in the organisation Acme, and in its team `developers`.
async fn if_member(entry: Value, call: &Call<'_>, sandbox: &Sandbox) -> Result<Reply, Reply> {
    let grant = admit(call, sandbox).await?;
    if !grant.has_scope("read:org") {
        return Err(Reply::json(403, json!({ "message": "This needs the scope read:org." })));
    }
    let is_member = grant.person.workspace && grant.person.verified && grant.person.email.is_some();
    Ok(Reply::json(200, is_member.then_some(entry).into_iter().collect()))
}

#[get("/api/user/orgs")]
async fn orgs(call: Call<'_>, sandbox: &State<Sandbox>) -> Result<Reply, Reply> {
    if_member(json!({ "id": 1, "login": "Acme" }), &call, sandbox).await
}

#[get("/api/user/teams")]
async fn teams(call: Call<'_>, sandbox: &State<Sandbox>) -> Result<Reply, Reply> {
    if_member(json!({ "slug": "developers", "organization": { "login": "Acme" } }), &call, sandbox)
        .await
}
