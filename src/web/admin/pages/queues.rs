//! Dashboard pages for help requests, webhook deliveries and waiting mail.

use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::json;

use super::guard::AdminPage;
use crate::domain::{ErrorCode, Result};
use crate::flow::admin::{DeliveryAdmin, HelpRequestAdmin};
use crate::web::admin::requests::{Approval, DeliveryQuery, Paged, Paging};
use crate::web::request::Form;
use crate::web::response::PageResponse;

pub fn routes() -> Vec<Route> {
    routes![requests, answer, deliveries, replay, mail]
}

#[get("/admin/requests")]
async fn requests(
    admin: AdminPage<'_>,
    help_request_admin: &State<Arc<HelpRequestAdmin>>,
) -> Result<PageResponse> {
    admin.page(
        "admin/requests",
        &admin.query,
        json!({ "found": help_request_admin.help_requests(&admin.query.parse::<Paging>()?.request()?).await? }),
    )
    .await
}

#[post("/admin/requests", data = "<form>")]
async fn answer(
    admin: AdminPage<'_>,
    form: Form,
    help_request_admin: &State<Arc<HelpRequestAdmin>>,
) -> Result<PageResponse> {
    let request = form.text_or_empty("request")?.parse().map_err(|_| ErrorCode::NotFound)?;
    let remedy =
        form.has("remedy").then(|| form.parse().map(|Approval { remedy }| remedy)).transpose()?;
    match help_request_admin.resolve(request, remedy, &admin.caller.actor).await {
        Ok(()) => {
            Ok(admin.done(&["requests"], if remedy.is_some() { "approved" } else { "declined" }))
        }
        Err(error) => requests(admin, help_request_admin).await?.with_refusal(error),
    }
}

#[get("/admin/webhooks")]
async fn deliveries(
    admin: AdminPage<'_>,
    delivery_admin: &State<Arc<DeliveryAdmin>>,
) -> Result<PageResponse> {
    let Paged { filter, paging } = admin.filter::<DeliveryQuery>()?;
    let found =
        delivery_admin.deliveries(filter.undelivered.unwrap_or(false), &paging.request()?).await?;
    admin
        .page(
            "admin/webhooks",
            &admin.query,
            json!({ "found": found, "webhooks": delivery_admin.webhook_names() }),
        )
        .await
}

#[post("/admin/webhooks", data = "<form>")]
async fn replay(
    admin: AdminPage<'_>,
    form: Form,
    delivery_admin: &State<Arc<DeliveryAdmin>>,
) -> Result<PageResponse> {
    if form.text("action")? == Some("replay-undelivered") {
        let notice = if delivery_admin.replay_undelivered().await? > 0 {
            "all_replayed"
        } else {
            "none_undelivered"
        };
        return Ok(admin.done(&["webhooks"], notice));
    }
    delivery_admin
        .replay(form.text_or_empty("delivery")?)
        .await
        .map(|()| admin.done(&["webhooks"], "replayed"))
}

#[get("/admin/mail")]
async fn mail(
    admin: AdminPage<'_>,
    delivery_admin: &State<Arc<DeliveryAdmin>>,
) -> Result<PageResponse> {
    let found = delivery_admin.waiting_mail(&admin.query.parse::<Paging>()?.request()?).await?;
    admin.page("admin/mail", &admin.query, json!({ "found": found })).await
}
