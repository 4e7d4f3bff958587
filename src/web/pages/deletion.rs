//! The status page that a provider links to when someone has asked it to have their data deleted.

use std::sync::Arc;

use rocket::{Route, State, get, routes};
use serde_json::json;

use crate::domain::Result;
use crate::flow::connections::ProviderRequests;
use crate::web::request::Params;
use crate::web::response::PageResponse;

pub fn routes() -> Vec<Route> {
    routes![status]
}

#[get("/account/deletion")]
async fn status(
    query: Params,
    provider_requests: &State<Arc<ProviderRequests>>,
) -> Result<PageResponse> {
    let code = query.text_or_empty("code")?;
    Ok(PageResponse::page(
        "deletion",
        json!({ "code": code, "at": provider_requests.erased_at(code).await?.to_string() }),
    ))
}
