use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::json;

use super::guard::{AdminPage, results_page};
use crate::domain::users::{Account, MergePair};
use crate::domain::{ErrorCode, Result};
use crate::flow::admin::MergeAdmin;
use crate::web::pages::merge_variables;
use crate::web::request::{Form, Params};
use crate::web::response::PageResponse;

pub fn routes() -> Vec<Route> {
    routes![preview, merge]
}

async fn pair(fields: &Params, merge_admin: &MergeAdmin) -> Result<MergePair<Account>> {
    merge_admin
        .pair(fields.text_or_empty("loser")?.trim(), fields.text_or_empty("winner")?.trim())
        .await
}

#[get("/admin/merge")]
async fn preview(
    admin: AdminPage<'_>,
    merge_admin: &State<Arc<MergeAdmin>>,
) -> Result<PageResponse> {
    let found = match admin.query.text("loser")?.and(admin.query.text("winner")?) {
        Some(_) => pair(&admin.query, merge_admin)
            .await
            .map(|pair| Some(merge_variables(&pair, admin.providers))),
        None => Ok(None),
    };
    results_page(&admin, "admin/merge", json!({}), found).await
}

#[post("/admin/merge", data = "<form>")]
async fn merge(
    admin: AdminPage<'_>,
    form: Form,
    merge_admin: &State<Arc<MergeAdmin>>,
) -> Result<PageResponse> {
    let merging = async {
        let pair = pair(&form, merge_admin).await?;
        // The preview named both by id. An id that was merged away since leads to a third account.
        for (field, account) in [("loser", &pair.loser), ("winner", &pair.winner)] {
            let named = form.text_or_empty(field)?;
            if account.aliases.iter().any(|alias| alias == named) {
                return Err(ErrorCode::MergedAway.into());
            }
        }
        merge_admin.merge(&pair, &admin.caller.actor).await
    };
    match merging.await {
        Ok(winner) => Ok(admin.done(&["users", &winner.user.id], "merged")),
        Err(error) => {
            admin.page("admin/merge", &form, json!({ "found": null })).await?.with_refusal(error)
        }
    }
}
