//! What is waiting: people who have asked an admin, and messages to webhooks.

use rocket::http::Status;
use rocket::serde::json::Json;
use rocket::{Route, get, post, routes};
use utoipa::OpenApi;

use super::shapes;
use crate::domain::{Page, Result};
use crate::flow::admin::{DeliveryView, HelpView};
use crate::web::admin::guard::Acting;
use crate::web::api::NoFields;
use crate::web::request::{JsonBody, Params, UnreadBody};

pub fn routes() -> Vec<Route> {
    routes![list_requests, approve, decline, list_deliveries, replay]
}

#[derive(OpenApi)]
#[openapi(paths(list_requests, approve, decline, list_deliveries, replay))]
pub struct Described;

/// List the people who have asked an admin for help
#[utoipa::path(params(shapes::Paging), responses((status = 200, description = "Newest first", body = Page<HelpView>)))]
#[get("/api/admin/requests")]
async fn list_requests(admin: Acting<'_>, query: Params) -> Result<Json<Page<HelpView>>> {
    admin.help_requests(&query.page()?).await.map(Json)
}

/// Approve a request
#[utoipa::path(request_body = shapes::Approval, responses((status = 204, description = "It is done")))]
#[post("/api/admin/requests/<request>/approve", data = "<body>")]
async fn approve(request: i64, admin: Acting<'_>, body: JsonBody) -> Result<Status> {
    admin.answer(request, Some(body.remedy()?), &admin.actor).await.map(|()| Status::NoContent)
}

/// Decline a request
#[utoipa::path(request_body = NoFields, responses((status = 204, description = "It is declined")))]
#[post("/api/admin/requests/<request>/decline", data = "<_body>")]
async fn decline(request: i64, admin: Acting<'_>, _body: UnreadBody) -> Result<Status> {
    admin.answer(request, None, &admin.actor).await.map(|()| Status::NoContent)
}

/// List the last 30 days' messages to webhooks
#[utoipa::path(
    params(shapes::DeliveryFilter, shapes::Paging),
    responses((status = 200, description = "Newest first", body = Page<DeliveryView>)),
)]
#[get("/api/admin/deliveries")]
async fn list_deliveries(admin: Acting<'_>, query: Params) -> Result<Json<Page<DeliveryView>>> {
    admin.deliveries(query.flag("undelivered")?, &query.page()?).await.map(Json)
}

/// Send a message again, under the same id
#[utoipa::path(request_body = NoFields, responses((status = 202, description = "It is in the outbox")))]
#[post("/api/admin/deliveries/<delivery>/replay", data = "<_body>")]
async fn replay(delivery: &str, admin: Acting<'_>, _body: UnreadBody) -> Result<Status> {
    admin.replay(delivery).await.map(|()| Status::Accepted)
}
