//! The page that shows the OpenAPI document.

use rocket::{Route, get, routes};
use serde_json::json;

use crate::web::response::Answer;

pub fn routes() -> Vec<Route> {
    routes![page]
}

#[get("/api/docs")]
fn page() -> Answer {
    Answer::page("api_docs", json!({}))
}
