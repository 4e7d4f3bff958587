//! The page that shows the OpenAPI document.

use rocket::{Route, get, routes};
use serde_json::json;

use crate::web::response::PageResponse;

pub fn routes() -> Vec<Route> {
    routes![page]
}

#[get("/api/docs")]
fn page() -> PageResponse {
    PageResponse::page("api_docs", json!({}))
}
