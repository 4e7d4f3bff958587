//! What is waiting: people who have asked an admin, and messages to webhooks.

use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::json;

use super::guard::Desk;
use crate::domain::{Code, Result};
use crate::flow::admin::{DeliveryAdmin, HelpRequestAdmin};
use crate::web::admin::requests::{Approval, DeliveryQuery, Paged, Paging};
use crate::web::request::Form;
use crate::web::response::Answer;

pub fn routes() -> Vec<Route> {
    routes![requests, answer, deliveries, replay]
}

#[get("/admin/requests")]
async fn requests(
    desk: Desk<'_>,
    help_request_admin: &State<Arc<HelpRequestAdmin>>,
) -> Result<Answer> {
    desk.page(
        "admin/requests",
        &desk.query,
        json!({ "found": help_request_admin.help_requests(&desk.query.parse::<Paging>()?.request()?).await? }),
    )
    .await
}

#[post("/admin/requests", data = "<form>")]
async fn answer(
    desk: Desk<'_>,
    form: Form,
    help_request_admin: &State<Arc<HelpRequestAdmin>>,
) -> Result<Answer> {
    let request = form.text_or_empty("request")?.parse().map_err(|_| Code::NotFound)?;
    let remedy =
        form.has("remedy").then(|| form.parse().map(|Approval { remedy }| remedy)).transpose()?;
    match help_request_admin.answer(request, remedy, &desk.acting.actor).await {
        Ok(()) => {
            Ok(desk.done(&["requests"], if remedy.is_some() { "approved" } else { "declined" }))
        }
        Err(error) => requests(desk, help_request_admin).await?.with_refusal(error),
    }
}

#[get("/admin/webhooks")]
async fn deliveries(desk: Desk<'_>, delivery_admin: &State<Arc<DeliveryAdmin>>) -> Result<Answer> {
    let Paged { filter, paging } = desk.filter::<DeliveryQuery>()?;
    let found =
        delivery_admin.deliveries(filter.undelivered.unwrap_or(false), &paging.request()?).await?;
    desk.page(
        "admin/webhooks",
        &desk.query,
        json!({ "found": found, "webhooks": delivery_admin.webhook_names() }),
    )
    .await
}

#[post("/admin/webhooks", data = "<form>")]
async fn replay(
    desk: Desk<'_>,
    form: Form,
    delivery_admin: &State<Arc<DeliveryAdmin>>,
) -> Result<Answer> {
    delivery_admin
        .replay(form.text_or_empty("delivery")?)
        .await
        .map(|()| desk.done(&["webhooks"], "replayed"))
}
