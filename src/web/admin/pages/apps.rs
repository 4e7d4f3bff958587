use rocket::{Route, get, post, routes};
use serde_json::json;

use super::guard::Desk;
use crate::domain::Result;
use crate::domain::oauth::{App, AppForm, Trust};
use crate::flow::admin::AppView;
use crate::web::admin::requests::{AppChange, NewAppRequest};
use crate::web::request::{Form, Params};
use crate::web::response::Answer;

pub fn routes() -> Vec<Route> {
    routes![list, add, show, act]
}

async fn list_page(desk: &Desk<'_>, typed: &Params) -> Result<Answer> {
    desk.page(
        "admin/apps",
        typed,
        json!({ "apps": desk.all_apps().await?, "defaults": App::new("", Trust::FirstParty).form() }),
    )
    .await
}

async fn app_page(desk: &Desk<'_>, app: AppView, typed: &Params) -> Result<Answer> {
    desk.page("admin/app", typed, json!({ "app": app, "issuer": desk.site.url.to_string() })).await
}

#[get("/admin/apps")]
async fn list(desk: Desk<'_>) -> Result<Answer> {
    list_page(&desk, &Params::default()).await
}

/// It answers with the page itself, since a secret must not travel in a redirect.
#[post("/admin/apps", data = "<form>")]
async fn add(desk: Desk<'_>, form: Form) -> Result<Answer> {
    match desk.add_app(form.parse::<NewAppRequest>()?.into(), &desk.acting.actor).await {
        Ok(app) => app_page(&desk, app, &Params::default()).await,
        Err(error) => list_page(&desk, &form).await?.with_refusal(error),
    }
}

#[get("/admin/apps/<id>")]
async fn show(id: &str, desk: Desk<'_>) -> Result<Answer> {
    app_page(&desk, desk.app(id).await?, &Params::default()).await
}

#[post("/admin/apps/<id>", data = "<form>")]
async fn act(id: &str, desk: Desk<'_>, form: Form) -> Result<Answer> {
    let by = &desk.acting.actor;
    let done = match form.text("action")? {
        Some("rotate") => match desk.rotate_secret(id, by).await {
            Ok(app) => return app_page(&desk, app, &Params::default()).await,
            Err(error) => Err(error),
        },
        Some("delete") => desk.delete_app(id, by).await.map(|()| desk.done(&["apps"], "deleted")),
        _ => desk
            .change_app(id, &form.parse::<AppChange>()?.applied_to(AppForm::default()), by)
            .await
            .map(|_| desk.done(&["apps", id], "saved")),
    };
    match done {
        Err(error) => app_page(&desk, desk.app(id).await?, &form).await?.with_refusal(error),
        answer => answer,
    }
}
