use rocket::http::CookieJar;
use rocket::{Route, get, post, routes};
use serde_json::json;

use super::guard::Own;
use crate::domain::{Code, Result};
use crate::web::request::Form;
use crate::web::response::Answer;

pub fn routes() -> Vec<Route> {
    routes![show, unmerge]
}

#[get("/account/unmerge")]
async fn show(own: Own<'_>) -> Result<Answer> {
    own.require_fresh()?;
    Ok(Answer::page(
        "unmerge",
        json!({ "merge": own.merges.latest_merge(&own.me).await?.ok_or(Code::UndoNotPossible)? }),
    ))
}

#[post("/account/unmerge", data = "<form>")]
async fn unmerge(form: Form, own: Own<'_>, jar: &CookieJar<'_>) -> Result<Answer> {
    own.merges.unmerge(&own.me, form.text_or_empty("loser")?, &own.visitor).await?;
    own.site.clear_session_cookie(jar);
    Ok(Answer::Redirect(own.site.url.to("/login?notice=unmerged")))
}
