//! Editing the profile, and deleting the account.

use std::sync::Arc;

use rocket::http::CookieJar;
use rocket::{Route, State, get, post, routes};
use serde_json::json;

use super::guard::Own;
use crate::domain::Result;
use crate::domain::user::Details;
use crate::flow::account::Profiles;
use crate::web::pages::variables::typed;
use crate::web::request::{Form, ProfileFields};
use crate::web::response::Answer;

pub fn routes() -> Vec<Route> {
    routes![show_profile, save_profile, show_delete, delete]
}

#[get("/account/profile")]
fn show_profile(own: Own<'_>) -> Answer {
    let Details { username, name, nickname, phone, address } = own.me.user.details;
    let typed = json!({
        "username": username,
        "name": name,
        "nickname": nickname,
        "phoneNumber": phone,
        "address": address,
    });
    Answer::page("profile", json!({ "typed": typed }))
}

#[post("/account/profile", data = "<form>")]
async fn save_profile(form: Form, own: Own<'_>, profiles: &State<Arc<Profiles>>) -> Result<Answer> {
    let Err(error) = profiles
        .update_profile(&own.me, &form.parse::<ProfileFields>()?.into(), &own.visitor)
        .await
    else {
        return Ok(Answer::Redirect(own.url_with("saved")));
    };
    let typed = typed(&form, &["username", "name", "nickname", "phoneNumber", "address"]);
    Answer::page("profile", json!({ "typed": typed })).with_problem(error)
}

#[get("/account/delete")]
async fn show_delete(own: Own<'_>) -> Result<Answer> {
    own.require_fresh()?;
    let account = own.accounts.of(&own.me).await?;
    Ok(Answer::page("delete", json!({ "id": account.user.id, "who": account.shown_as() })))
}

#[post("/account/delete", data = "<form>")]
async fn delete(
    form: Form,
    own: Own<'_>,
    jar: &CookieJar<'_>,
    profiles: &State<Arc<Profiles>>,
) -> Result<Answer> {
    profiles.delete(&own.me, form.text_or_empty("id")?, false, &own.visitor.client).await?;
    own.site.clear_session_cookie(jar);
    Ok(Answer::Redirect(own.site.url.to("/login?notice=deleted")))
}
