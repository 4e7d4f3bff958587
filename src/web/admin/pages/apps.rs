use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::json;

use super::guard::AdminPage;
use crate::domain::Result;
use crate::domain::oauth::{App, AppForm, Trust};
use crate::flow::admin::{AppAdmin, AppView};
use crate::web::admin::requests::{AppChange, NewAppRequest};
use crate::web::request::{Form, Params};
use crate::web::response::PageResponse;

pub fn routes() -> Vec<Route> {
    routes![list, add, show, act]
}

async fn list_page(
    admin: &AdminPage<'_>,
    typed: &Params,
    app_admin: &AppAdmin,
) -> Result<PageResponse> {
    admin.page(
        "admin/apps",
        typed,
        json!({ "apps": app_admin.all_apps().await?, "defaults": App::new("", Trust::FirstParty).form() }),
    )
    .await
}

async fn app_page(admin: &AdminPage<'_>, app: AppView, typed: &Params) -> Result<PageResponse> {
    admin
        .page("admin/app", typed, json!({ "app": app, "issuer": admin.site.url.to_string() }))
        .await
}

#[get("/admin/apps")]
async fn list(admin: AdminPage<'_>, app_admin: &State<Arc<AppAdmin>>) -> Result<PageResponse> {
    list_page(&admin, &Params::default(), app_admin).await
}

/// Responds with the new app's page and not a redirect, because the app's secret must not be put in
/// a URL.
#[post("/admin/apps", data = "<form>")]
async fn add(
    admin: AdminPage<'_>,
    form: Form,
    app_admin: &State<Arc<AppAdmin>>,
) -> Result<PageResponse> {
    match app_admin.add_app(form.parse::<NewAppRequest>()?.into(), &admin.caller.actor).await {
        Ok(app) => app_page(&admin, app, &Params::default()).await,
        Err(error) => list_page(&admin, &form, app_admin).await?.with_refusal(error),
    }
}

#[get("/admin/apps/<id>")]
async fn show(
    id: &str,
    admin: AdminPage<'_>,
    app_admin: &State<Arc<AppAdmin>>,
) -> Result<PageResponse> {
    app_page(&admin, app_admin.app(id).await?, &Params::default()).await
}

#[post("/admin/apps/<id>", data = "<form>")]
async fn act(
    id: &str,
    admin: AdminPage<'_>,
    form: Form,
    app_admin: &State<Arc<AppAdmin>>,
) -> Result<PageResponse> {
    let by = &admin.caller.actor;
    let done = match form.text("action")? {
        Some("rotate") => match app_admin.rotate_secret(id, by).await {
            Ok(app) => return app_page(&admin, app, &Params::default()).await,
            Err(error) => Err(error),
        },
        Some("delete") => {
            app_admin.delete_app(id, by).await.map(|()| admin.done(&["apps"], "deleted"))
        }
        _ => app_admin
            .change_app(id, &form.parse::<AppChange>()?.applied_to(AppForm::default()), by)
            .await
            .map(|_| admin.done(&["apps", id], "saved")),
    };
    match done {
        Err(error) => app_page(&admin, app_admin.app(id).await?, &form).await?.with_refusal(error),
        response => response,
    }
}
