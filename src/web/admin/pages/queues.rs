//! What is waiting: people who have asked an admin, and messages to webhooks.

use rocket::{Route, get, post, routes};
use serde_json::json;

use super::guard::Desk;
use crate::domain::{Code, Result};
use crate::web::admin::requests::{Approval, DeliveryQuery, Paged, Paging};
use crate::web::request::Form;
use crate::web::response::Answer;

pub fn routes() -> Vec<Route> {
    routes![requests, answer, deliveries, replay]
}

#[get("/admin/requests")]
async fn requests(desk: Desk<'_>) -> Result<Answer> {
    desk.page(
        "admin/requests",
        &desk.query,
        json!({ "found": desk.help_requests(&desk.query.parse::<Paging>()?.request()?).await? }),
    )
    .await
}

#[post("/admin/requests", data = "<form>")]
async fn answer(desk: Desk<'_>, form: Form) -> Result<Answer> {
    let request = form.text_or_empty("request")?.parse().map_err(|_| Code::NotFound)?;
    let remedy =
        form.has("remedy").then(|| form.parse().map(|Approval { remedy }| remedy)).transpose()?;
    match desk.answer(request, remedy, &desk.acting.actor).await {
        Ok(()) => {
            Ok(desk.done(&["requests"], if remedy.is_some() { "approved" } else { "declined" }))
        }
        Err(error) => requests(desk).await?.with_refusal(error),
    }
}

#[get("/admin/webhooks")]
async fn deliveries(desk: Desk<'_>) -> Result<Answer> {
    let Paged { filter, paging } = desk.filter::<DeliveryQuery>()?;
    let found = desk.deliveries(filter.undelivered.unwrap_or(false), &paging.request()?).await?;
    desk.page("admin/webhooks", &desk.query, json!({ "found": found, "webhooks": desk.webhooks }))
        .await
}

#[post("/admin/webhooks", data = "<form>")]
async fn replay(desk: Desk<'_>, form: Form) -> Result<Answer> {
    desk.replay(form.text_or_empty("delivery")?)
        .await
        .map(|()| desk.done(&["webhooks"], "replayed"))
}
