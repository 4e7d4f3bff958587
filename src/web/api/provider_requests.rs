//! The callbacks that Facebook asks of a live app, and the page that one of them links to.

use rocket::serde::json::Json;
use rocket::{Route, State, get, post, routes};
use serde::Serialize;
use serde_json::json;
use utoipa::{OpenApi, ToSchema};

use super::shapes;
use crate::crypto::same_secret;
use crate::domain::{Code, Result};
use crate::flow::account::Accounts;
use crate::support::Timestamp;
use crate::web::Site;
use crate::web::answer::Answer;
use crate::web::guards::{ForeignForm, Params};

pub fn routes() -> Vec<Route> {
    routes![deauthorize, data_deletion, status]
}

#[derive(OpenApi)]
#[openapi(paths(deauthorize, data_deletion))]
pub struct Described;

/// For a provider: a person has taken Braid's access away
#[utoipa::path(
    request_body(content = shapes::SignedRequest, content_type = "application/x-www-form-urlencoded"),
    responses((status = 200, description = "It is noted")),
)]
#[post("/api/auth/deauthorize/<provider>", data = "<form>")]
async fn deauthorize(provider: &str, form: ForeignForm, accounts: &State<Accounts>) -> Result<()> {
    accounts.deauthorize(provider, form.text_or_empty("signed_request")?).await
}

#[derive(Serialize, ToSchema)]
struct Deletion {
    /// A page that tells the person what was done.
    url: String,
    confirmation_code: String,
}

/// It is the time and a proof that Braid wrote it, so nothing about the person has to be kept.
fn confirmation_code(at: Timestamp, site: &Site) -> String {
    let proof = site.sealer.mac("data deletion", &at.0.to_string());
    format!(
        "{}x{}",
        at.0,
        proof.chars().filter(char::is_ascii_alphanumeric).take(12).collect::<String>()
    )
}

/// For a provider: a person asks for their data to be deleted
#[utoipa::path(
    request_body(content = shapes::SignedRequest, content_type = "application/x-www-form-urlencoded"),
    responses((status = 200, description = "It is deleted", body = Deletion)),
)]
#[post("/api/auth/data-deletion/<provider>", data = "<form>")]
async fn data_deletion(
    provider: &str,
    form: ForeignForm,
    accounts: &State<Accounts>,
    site: &State<Site>,
) -> Result<Json<Deletion>> {
    let code = confirmation_code(
        accounts.erase(provider, form.text_or_empty("signed_request")?).await?,
        site,
    );
    Ok(Json(Deletion {
        url: site.url.with_query("/account/deletion", &[("code", &code)]),
        confirmation_code: code,
    }))
}

#[get("/account/deletion")]
fn status(query: Params, site: &State<Site>) -> Result<Answer> {
    let code = query.text_or_empty("code")?;
    let at = code.split('x').next().and_then(|millis| millis.parse().ok()).map(Timestamp);
    let at =
        at.filter(|at| same_secret(confirmation_code(*at, site), code)).ok_or(Code::NotFound)?;
    Ok(Answer::page("deletion", json!({ "code": code, "at": at.to_string() })))
}
