use rocket::http::Status;
use rocket::serde::json::Json;
use rocket::{Route, delete, get, patch, post, routes};
use utoipa::OpenApi;

use super::shapes;
use crate::domain::Result;
use crate::flow::admin::AppView;
use crate::web::admin::guard::Acting;
use crate::web::api::NoFields;
use crate::web::request::{JsonBody, UnreadBody};

pub fn routes() -> Vec<Route> {
    routes![list_apps, add_app, get_app, change_app, rotate_secret, remove_app]
}

#[derive(OpenApi)]
#[openapi(paths(list_apps, add_app, get_app, change_app, rotate_secret, remove_app))]
pub struct Described;

/// List the apps
#[utoipa::path(responses((status = 200, description = "Those of braid.toml first", body = Vec<AppView>)))]
#[get("/api/admin/apps")]
async fn list_apps(admin: Acting<'_>) -> Result<Json<Vec<AppView>>> {
    admin.all_apps().await.map(Json)
}

/// Create an app
#[utoipa::path(request_body = shapes::NewApp, responses((status = 201, description = "With its secret, this once", body = AppView)))]
#[post("/api/admin/apps", data = "<body>")]
async fn add_app(admin: Acting<'_>, body: JsonBody) -> Result<(Status, Json<AppView>)> {
    Ok((Status::Created, Json(admin.add_app(body.new_app()?, &admin.actor).await?)))
}

/// Read an app
#[utoipa::path(responses((status = 200, description = "The app", body = AppView)))]
#[get("/api/admin/apps/<app>")]
async fn get_app(app: &str, admin: Acting<'_>) -> Result<Json<AppView>> {
    admin.app(app).await.map(Json)
}

/// Change an app
#[utoipa::path(request_body = shapes::AppChange, responses((status = 200, description = "The app", body = AppView)))]
#[patch("/api/admin/apps/<app>", data = "<body>")]
async fn change_app(app: &str, admin: Acting<'_>, body: JsonBody) -> Result<Json<AppView>> {
    admin.change_app(app, &body.app_form(admin.app(app).await?.form)?, &admin.actor).await.map(Json)
}

/// Replace an app's secret
#[utoipa::path(request_body = NoFields, responses((status = 200, description = "With the new one, this once", body = AppView)))]
#[post("/api/admin/apps/<app>/secret", data = "<_body>")]
async fn rotate_secret(app: &str, admin: Acting<'_>, _body: UnreadBody) -> Result<Json<AppView>> {
    admin.rotate_secret(app, &admin.actor).await.map(Json)
}

/// Delete an app, with its grants and consents
#[utoipa::path(request_body = NoFields, responses((status = 204, description = "It is deleted")))]
#[delete("/api/admin/apps/<app>", data = "<_body>")]
async fn remove_app(app: &str, admin: Acting<'_>, _body: UnreadBody) -> Result<Status> {
    admin.delete_app(app, &admin.actor).await.map(|()| Status::NoContent)
}
