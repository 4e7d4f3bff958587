//! The step that offers to keep an account which is to be deleted.

use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::json;

use super::guard::Steps;
use crate::domain::Result;
use crate::flow::signin::CancelDeletionStep;
use crate::flow::signin::attempts::StepResult;
use crate::web::request::{Form, Params};
use crate::web::response::PageResponse;

pub fn routes() -> Vec<Route> {
    routes![show, keep_account]
}

impl Steps<'_> {
    async fn cancel_deletion_page(
        &self,
        id: &str,
        step: &CancelDeletionStep,
    ) -> StepResult<PageResponse> {
        let (attempt, user) = step.offer(id, &self.visitor).await?;
        let mut variables = self.variables(attempt).await;
        variables["delete_at"] = json!(user.delete_at.map(|at| at.to_string()));
        Ok(PageResponse::page("cancel_deletion", variables))
    }
}

#[get("/login/cancel-deletion")]
async fn show(
    query: Params,
    steps: Steps<'_>,
    step: &State<Arc<CancelDeletionStep>>,
) -> Result<PageResponse> {
    let id = query.text_or_empty("attempt")?;
    steps.show(id, steps.cancel_deletion_page(id, step).await).await
}

#[post("/login/cancel-deletion", data = "<form>")]
async fn keep_account(
    form: Form,
    steps: Steps<'_>,
    step: &State<Arc<CancelDeletionStep>>,
) -> Result<PageResponse> {
    let id = form.text_or_empty("attempt")?;
    let progress = step.keep_account(id, &steps.visitor).await;
    steps.after(id, progress, steps.cancel_deletion_page(id, step)).await
}
