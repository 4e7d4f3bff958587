//! The list of users, adding one, and roles.

use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::json;

use super::guard::{Desk, found_or_not};
use crate::domain::{Error, Result};
use crate::flow::admin::{UserAdmin, UserChanges, UserDirectory};
use crate::web::admin::requests::{NewUserRequest, Paged, UserChangeRequest, UserQuery};
use crate::web::request::{Form, Params};
use crate::web::response::Answer;

pub fn routes() -> Vec<Route> {
    routes![list, show_new, add, roles, give_role]
}

#[get("/admin/users")]
async fn list(desk: Desk<'_>, directory: &State<Arc<UserDirectory>>) -> Result<Answer> {
    let found = async {
        let Paged { filter, paging } = desk.filter::<UserQuery>()?;
        directory.users(&filter.check()?, &paging.request()?).await
    }
    .await;
    found_or_not(&desk, "admin/users", json!({ "providers": desk.provider_choices() }), found).await
}

#[get("/admin/new-user")]
async fn show_new(desk: Desk<'_>) -> Result<Answer> {
    desk.page("admin/new_user", &Params::default(), json!({})).await
}

#[post("/admin/new-user", data = "<form>")]
async fn add(desk: Desk<'_>, form: Form, user_admin: &State<Arc<UserAdmin>>) -> Result<Answer> {
    match async {
        user_admin.add_user(&form.parse::<NewUserRequest>()?.into(), &desk.acting.actor).await
    }
    .await
    {
        Ok(account) => Ok(desk.done(
            &["users", &account.user.id],
            if form.flag("invite")? { "invited" } else { "saved" },
        )),
        Err(error) => desk.page("admin/new_user", &form, json!({})).await?.with_refusal(error),
    }
}

async fn roles_page(
    desk: &Desk<'_>,
    typed: &Params,
    directory: &UserDirectory,
    user_admin: &UserAdmin,
) -> Result<Answer> {
    desk.page(
        "admin/roles",
        typed,
        json!({ "roles": directory.roles().await?, "defaults": user_admin.default_roles() }),
    )
    .await
}

#[get("/admin/roles")]
async fn roles(
    desk: Desk<'_>,
    directory: &State<Arc<UserDirectory>>,
    user_admin: &State<Arc<UserAdmin>>,
) -> Result<Answer> {
    roles_page(&desk, &Params::default(), directory, user_admin).await
}

#[post("/admin/roles", data = "<form>")]
async fn give_role(
    desk: Desk<'_>,
    form: Form,
    directory: &State<Arc<UserDirectory>>,
    user_admin: &State<Arc<UserAdmin>>,
    user_changes: &State<Arc<UserChanges>>,
) -> Result<Answer> {
    let giving = async {
        let name = form.text_or_empty("user")?.trim();
        directory.find_user(name).await?.ok_or(Error::invalid("user", "no_user"))?;
        user_changes
            .change_named(name, &form.parse::<UserChangeRequest>()?.into(), &desk.acting.actor)
            .await
    };
    match giving.await {
        Ok(_) => Ok(desk.done(&["roles"], "saved")),
        Err(error) => roles_page(&desk, &form, directory, user_admin).await?.with_refusal(error),
    }
}
