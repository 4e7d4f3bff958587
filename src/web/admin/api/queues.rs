//! What is waiting: people who have asked an admin, and messages to webhooks.

use rocket::http::Status;
use rocket::serde::json::Json;
use rocket::{Route, get, post, routes};
use utoipa::OpenApi;

use crate::domain::{Page, Result};
use crate::flow::admin::{DeliveryView, HelpView};
use crate::web::admin::guard::Acting;
use crate::web::admin::requests::{Approval, DeliveryQuery, Paged, Paging};
use crate::web::request::{JsonBody, NoFields, OptionalJsonBody, Query};

pub fn routes() -> Vec<Route> {
    routes![list_requests, approve, decline, list_deliveries, replay]
}

#[derive(OpenApi)]
#[openapi(paths(list_requests, approve, decline, list_deliveries, replay))]
pub struct Described;

/// List the people who have asked an admin for help
#[utoipa::path(params(Paging), responses((status = 200, description = "Newest first", body = Page<HelpView>)))]
#[get("/api/admin/requests")]
async fn list_requests(admin: Acting<'_>, query: Query<Paging>) -> Result<Json<Page<HelpView>>> {
    admin.help_requests(&query.0.request()?).await.map(Json)
}

/// Approve a request
#[utoipa::path(request_body = Approval, responses((status = 204, description = "It is done")))]
#[post("/api/admin/requests/<request>/approve", data = "<body>")]
async fn approve(request: i64, admin: Acting<'_>, body: JsonBody<Approval>) -> Result<Status> {
    admin.answer(request, Some(body.0.remedy), &admin.actor).await.map(|()| Status::NoContent)
}

/// Decline a request
#[utoipa::path(request_body = NoFields, responses((status = 204, description = "It is declined")))]
#[post("/api/admin/requests/<request>/decline", data = "<_body>")]
async fn decline(request: i64, admin: Acting<'_>, _body: OptionalJsonBody) -> Result<Status> {
    admin.answer(request, None, &admin.actor).await.map(|()| Status::NoContent)
}

/// List the last 30 days' messages to webhooks
#[utoipa::path(
    params(DeliveryQuery, Paging),
    responses((status = 200, description = "Newest first", body = Page<DeliveryView>)),
)]
#[get("/api/admin/deliveries")]
async fn list_deliveries(
    admin: Acting<'_>,
    query: Query<Paged<DeliveryQuery>>,
) -> Result<Json<Page<DeliveryView>>> {
    admin
        .deliveries(query.0.filter.undelivered.unwrap_or(false), &query.0.paging.request()?)
        .await
        .map(Json)
}

/// Send a message again, under the same id
#[utoipa::path(request_body = NoFields, responses((status = 202, description = "It is in the outbox")))]
#[post("/api/admin/deliveries/<delivery>/replay", data = "<_body>")]
async fn replay(delivery: &str, admin: Acting<'_>, _body: OptionalJsonBody) -> Result<Status> {
    admin.replay(delivery).await.map(|()| Status::Accepted)
}
