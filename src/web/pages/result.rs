//! The kept copy of a page that a form led to.

use rocket::response::content::RawHtml;
use rocket::{Route, State, get, routes};

use crate::domain::{Result, Visitor};
use crate::flow::repeats::Repeats;
use crate::web::request::Params;

pub fn routes() -> Vec<Route> {
    routes![show]
}

#[get("/account/result")]
async fn show(
    query: Params,
    visitor: Visitor,
    repeats: &State<Repeats>,
) -> Result<RawHtml<String>> {
    repeats.result_page(query.text_or_empty("page")?, &visitor).await.map(RawHtml)
}
