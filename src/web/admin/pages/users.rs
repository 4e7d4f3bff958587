//! The list of users, adding one, and roles.

use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::json;

use super::guard::{AdminPage, results_page};
use crate::domain::{Error, Result};
use crate::flow::admin::{UserAdmin, UserChanges, UserDirectory};
use crate::web::admin::requests::{NewUserRequest, Paged, UserChangeRequest, UserQuery};
use crate::web::request::{Form, Params};
use crate::web::response::PageResponse;

pub fn routes() -> Vec<Route> {
    routes![list, show_new, add, roles, give_role]
}

#[get("/admin/users")]
async fn list(admin: AdminPage<'_>, directory: &State<Arc<UserDirectory>>) -> Result<PageResponse> {
    let found = async {
        let Paged { filter, paging } = admin.filter::<UserQuery>()?;
        directory.users(&filter.check()?, &paging.request()?).await
    }
    .await;
    results_page(&admin, "admin/users", json!({ "providers": admin.provider_choices() }), found)
        .await
}

#[get("/admin/new-user")]
async fn show_new(admin: AdminPage<'_>) -> Result<PageResponse> {
    admin.page("admin/new_user", &Params::default(), json!({})).await
}

#[post("/admin/new-user", data = "<form>")]
async fn add(
    admin: AdminPage<'_>,
    form: Form,
    user_admin: &State<Arc<UserAdmin>>,
) -> Result<PageResponse> {
    match async {
        user_admin
            .add_user(
                &form.with_roles_split()?.parse::<NewUserRequest>()?.into(),
                &admin.caller.actor,
            )
            .await
    }
    .await
    {
        Ok(account) => Ok(admin.done(
            &["users", &account.user.id],
            if form.flag("invite")? { "invited" } else { "saved" },
        )),
        Err(error) => admin.page("admin/new_user", &form, json!({})).await?.with_refusal(error),
    }
}

async fn roles_page(
    admin: &AdminPage<'_>,
    typed: &Params,
    directory: &UserDirectory,
    user_admin: &UserAdmin,
) -> Result<PageResponse> {
    admin
        .page(
            "admin/roles",
            typed,
            json!({ "roles": directory.roles().await?, "defaults": user_admin.default_roles() }),
        )
        .await
}

#[get("/admin/roles")]
async fn roles(
    admin: AdminPage<'_>,
    directory: &State<Arc<UserDirectory>>,
    user_admin: &State<Arc<UserAdmin>>,
) -> Result<PageResponse> {
    roles_page(&admin, &Params::default(), directory, user_admin).await
}

#[post("/admin/roles", data = "<form>")]
async fn give_role(
    admin: AdminPage<'_>,
    form: Form,
    directory: &State<Arc<UserDirectory>>,
    user_admin: &State<Arc<UserAdmin>>,
    user_changes: &State<Arc<UserChanges>>,
) -> Result<PageResponse> {
    let giving = async {
        let name = form.text_or_empty("user")?.trim();
        directory.find_user(name).await?.ok_or(Error::invalid("user", "no_user"))?;
        user_changes
            .change_named(
                name,
                &form.with_roles_split()?.parse::<UserChangeRequest>()?.into(),
                &admin.caller.actor,
            )
            .await
    };
    match giving.await {
        Ok(_) => Ok(admin.done(&["roles"], "saved")),
        Err(error) => roles_page(&admin, &form, directory, user_admin).await?.with_refusal(error),
    }
}
