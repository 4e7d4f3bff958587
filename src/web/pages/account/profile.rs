//! Editing the profile, and deleting the account.

use std::sync::Arc;

use rocket::http::CookieJar;
use rocket::{Route, State, get, post, routes};
use serde_json::json;

use super::guard::AccountPage;
use crate::domain::Result;
use crate::flow::account::Profiles;
use crate::web::request::{Form, Params, ProfileFields};
use crate::web::response::PageResponse;

pub fn routes() -> Vec<Route> {
    routes![show_profile, save_profile, show_delete, delete]
}

fn profile_page(changes: &Params, account_page: &AccountPage<'_>) -> PageResponse {
    let shown = ProfileFields::shown(&account_page.me.user.details);
    let mut typed = shown.clone();
    for (name, value) in typed.as_object_mut().into_iter().flatten() {
        if changes.has(name) {
            *value = json!(changes.text_or_empty(name).unwrap_or_default());
        }
    }
    PageResponse::page("profile", json!({ "typed": typed, "shown": shown.to_string() }))
}

#[get("/account/profile")]
fn show_profile(account_page: AccountPage<'_>) -> PageResponse {
    profile_page(&Params::default(), &account_page)
}

#[post("/account/profile", data = "<form>")]
async fn save_profile(
    form: Form,
    account_page: AccountPage<'_>,
    profiles: &State<Arc<Profiles>>,
) -> Result<PageResponse> {
    let AccountPage { me, visitor, .. } = &account_page;
    let edit = form.edit(&ProfileFields::shown(&me.user.details))?;
    let saving = async {
        let change = edit.without_conflicts()?.parse::<ProfileFields>()?.into();
        profiles.update_profile(me, &change, visitor).await
    };
    match saving.await {
        Ok(_) => Ok(PageResponse::Redirect(account_page.url_with("saved"))),
        Err(error) => profile_page(&edit.changes, &account_page).with_problem(error),
    }
}

#[get("/account/delete")]
async fn show_delete(
    account_page: AccountPage<'_>,
    profiles: &State<Arc<Profiles>>,
) -> Result<PageResponse> {
    account_page.require_fresh()?;
    let account = account_page.accounts.of(&account_page.me).await?;
    Ok(PageResponse::page(
        "delete",
        json!({ "id": account.user.id, "who": account.display_name(), "delete_at": profiles.deletion_time().map(|at| at.to_string()) }),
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
    let notice = if profiles.deletion_time().is_some() { "deletion_scheduled" } else { "deleted" };
    Ok(PageResponse::Redirect(account_page.site.url.with_query("/login", &[("notice", notice)])))
}
