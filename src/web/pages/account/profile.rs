//! Editing the profile, and deleting the account.

use std::sync::Arc;

use rocket::http::CookieJar;
use rocket::{Route, State, get, post, routes};
use serde_json::json;

use super::guard::AccountPage;
use crate::domain::Result;
use crate::domain::users::Details;
use crate::flow::account::Profiles;
use crate::web::pages::variables::typed;
use crate::web::request::{Form, ProfileFields};
use crate::web::response::PageResponse;

pub fn routes() -> Vec<Route> {
    routes![show_profile, save_profile, show_delete, delete]
}

#[get("/account/profile")]
fn show_profile(account_page: AccountPage<'_>) -> PageResponse {
    let Details { username, name, nickname, phone, postal_address } = account_page.me.user.details;
    let typed = json!({
        "username": username,
        "name": name,
        "nickname": nickname,
        "phoneNumber": phone,
        "address": postal_address,
    });
    PageResponse::page("profile", json!({ "typed": typed }))
}

#[post("/account/profile", data = "<form>")]
async fn save_profile(
    form: Form,
    account_page: AccountPage<'_>,
    profiles: &State<Arc<Profiles>>,
) -> Result<PageResponse> {
    let Err(error) = profiles
        .update_profile(
            &account_page.me,
            &form.parse::<ProfileFields>()?.into(),
            &account_page.visitor,
        )
        .await
    else {
        return Ok(PageResponse::Redirect(account_page.url_with("saved")));
    };
    let typed = typed(&form, &["username", "name", "nickname", "phoneNumber", "address"]);
    PageResponse::page("profile", json!({ "typed": typed })).with_problem(error)
}

#[get("/account/delete")]
async fn show_delete(account_page: AccountPage<'_>) -> Result<PageResponse> {
    account_page.require_fresh()?;
    let account = account_page.accounts.of(&account_page.me).await?;
    Ok(PageResponse::page(
        "delete",
        json!({ "id": account.user.id, "who": account.display_name() }),
    ))
}

#[post("/account/delete", data = "<form>")]
async fn delete(
    form: Form,
    account_page: AccountPage<'_>,
    jar: &CookieJar<'_>,
    profiles: &State<Arc<Profiles>>,
) -> Result<PageResponse> {
    profiles
        .delete(&account_page.me, form.text_or_empty("id")?, false, &account_page.visitor.client)
        .await?;
    account_page.site.clear_session_cookie(jar);
    Ok(PageResponse::Redirect(account_page.site.url.to("/login?notice=deleted")))
}
