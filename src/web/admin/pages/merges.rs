use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::json;

use super::guard::{Desk, found_or_not};
use crate::domain::Result;
use crate::domain::user::{Account, Pair};
use crate::flow::admin::MergeAdmin;
use crate::web::pages::merge_facts;
use crate::web::request::{Form, Params};
use crate::web::response::Answer;

pub fn routes() -> Vec<Route> {
    routes![preview, merge]
}

async fn pair(fields: &Params, merge_admin: &MergeAdmin) -> Result<Pair<Account>> {
    merge_admin
        .pair(fields.text_or_empty("loser")?.trim(), fields.text_or_empty("winner")?.trim())
        .await
}

#[get("/admin/merge")]
async fn preview(desk: Desk<'_>, merge_admin: &State<Arc<MergeAdmin>>) -> Result<Answer> {
    let found = match desk.query.text("loser")?.and(desk.query.text("winner")?) {
        Some(_) => pair(&desk.query, merge_admin)
            .await
            .map(|pair| Some(merge_facts(&pair, &desk.providers))),
        None => Ok(None),
    };
    found_or_not(&desk, "admin/merge", json!({}), found).await
}

#[post("/admin/merge", data = "<form>")]
async fn merge(desk: Desk<'_>, form: Form, merge_admin: &State<Arc<MergeAdmin>>) -> Result<Answer> {
    match async { merge_admin.merge(&pair(&form, merge_admin).await?, &desk.acting.actor).await }
        .await
    {
        Ok(winner) => Ok(desk.done(&["users", &winner.user.id], "merged")),
        Err(error) => {
            desk.page("admin/merge", &form, json!({ "found": null })).await?.with_refusal(error)
        }
    }
}
