use rocket::http::CookieJar;
use rocket::{Route, get, post, routes};
use serde_json::json;

use super::guard::AccountPage;
use crate::domain::{ErrorCode, Result};
use crate::web::request::Form;
use crate::web::response::PageResponse;

pub fn routes() -> Vec<Route> {
    routes![show, unmerge]
}

#[get("/account/unmerge")]
async fn show(account_page: AccountPage<'_>) -> Result<PageResponse> {
    account_page.require_fresh()?;
    Ok(PageResponse::page(
        "unmerge",
        json!({ "merge": account_page.merges.latest_merge(&account_page.me).await?.ok_or(ErrorCode::UndoNotPossible)? }),
    ))
}

#[post("/account/unmerge", data = "<form>")]
async fn unmerge(
    form: Form,
    account_page: AccountPage<'_>,
    jar: &CookieJar<'_>,
) -> Result<PageResponse> {
    account_page
        .merges
        .unmerge(&account_page.me, form.text_or_empty("loser")?, &account_page.visitor)
        .await?;
    account_page.site.clear_session_cookie(jar);
    Ok(PageResponse::Redirect(account_page.site.url.to("/login?notice=unmerged")))
}
