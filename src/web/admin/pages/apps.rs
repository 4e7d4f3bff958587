use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::json;

use super::guard::Desk;
use crate::domain::Result;
use crate::domain::oauth::{App, AppForm, Trust};
use crate::flow::admin::{AppAdmin, AppView};
use crate::web::admin::requests::{AppChange, NewAppRequest};
use crate::web::request::{Form, Params};
use crate::web::response::Answer;

pub fn routes() -> Vec<Route> {
    routes![list, add, show, act]
}

async fn list_page(desk: &Desk<'_>, typed: &Params, app_admin: &AppAdmin) -> Result<Answer> {
    desk.page(
        "admin/apps",
        typed,
        json!({ "apps": app_admin.all_apps().await?, "defaults": App::new("", Trust::FirstParty).form() }),
    )
    .await
}

async fn app_page(desk: &Desk<'_>, app: AppView, typed: &Params) -> Result<Answer> {
    desk.page("admin/app", typed, json!({ "app": app, "issuer": desk.site.url.to_string() })).await
}

#[get("/admin/apps")]
async fn list(desk: Desk<'_>, app_admin: &State<Arc<AppAdmin>>) -> Result<Answer> {
    list_page(&desk, &Params::default(), app_admin).await
}

/// It answers with the page itself, since a secret must not travel in a redirect.
#[post("/admin/apps", data = "<form>")]
async fn add(desk: Desk<'_>, form: Form, app_admin: &State<Arc<AppAdmin>>) -> Result<Answer> {
    match app_admin.add_app(form.parse::<NewAppRequest>()?.into(), &desk.acting.actor).await {
        Ok(app) => app_page(&desk, app, &Params::default()).await,
        Err(error) => list_page(&desk, &form, app_admin).await?.with_refusal(error),
    }
}

#[get("/admin/apps/<id>")]
async fn show(id: &str, desk: Desk<'_>, app_admin: &State<Arc<AppAdmin>>) -> Result<Answer> {
    app_page(&desk, app_admin.app(id).await?, &Params::default()).await
}

#[post("/admin/apps/<id>", data = "<form>")]
async fn act(
    id: &str,
    desk: Desk<'_>,
    form: Form,
    app_admin: &State<Arc<AppAdmin>>,
) -> Result<Answer> {
    let by = &desk.acting.actor;
    let done = match form.text("action")? {
        Some("rotate") => match app_admin.rotate_secret(id, by).await {
            Ok(app) => return app_page(&desk, app, &Params::default()).await,
            Err(error) => Err(error),
        },
        Some("delete") => {
            app_admin.delete_app(id, by).await.map(|()| desk.done(&["apps"], "deleted"))
        }
        _ => app_admin
            .change_app(id, &form.parse::<AppChange>()?.applied_to(AppForm::default()), by)
            .await
            .map(|_| desk.done(&["apps", id], "saved")),
    };
    match done {
        Err(error) => app_page(&desk, app_admin.app(id).await?, &form).await?.with_refusal(error),
        answer => answer,
    }
}
