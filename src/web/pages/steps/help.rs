//! The step in which a user who cannot sign in asks an admin for help.

use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::json;

use super::guard::Steps;
use crate::domain::Result;
use crate::flow::signin::HelpRequests;
use crate::flow::signin::attempts::{StepError, StepResult};
use crate::web::request::{Form, Params, ReturnTo};
use crate::web::response::PageResponse;

pub fn routes() -> Vec<Route> {
    routes![show, ask]
}

impl Steps<'_> {
    async fn help_page(
        &self,
        fields: &Params,
        return_to: &ReturnTo,
        is_sent: bool,
        help_requests: &HelpRequests,
    ) -> StepResult<PageResponse> {
        let id = fields.text("attempt")?;
        let help_details = help_requests.help_details(id, &self.visitor).await?;
        let external = help_details.external.as_ref();
        let variables = json!({
            "attempt": id.unwrap_or_default(),
            "lacks_factor": help_details.lacks_factor,
            "arrived_by": external.and_then(|external| external.provider()).map(|id| self.providers.label_of(id)),
            "note": fields.text("note")?,
            "sent": is_sent,
            "query": return_to.query(),
        });
        Ok(PageResponse::page("help", variables))
    }
}

#[get("/login/help")]
async fn show(
    query: Params,
    return_to: ReturnTo,
    steps: Steps<'_>,
    help_requests: &State<Arc<HelpRequests>>,
) -> Result<PageResponse> {
    steps
        .show(
            query.text_or_empty("attempt")?,
            steps.help_page(&query, &return_to, false, help_requests).await,
        )
        .await
}

#[post("/login/help", data = "<form>")]
async fn ask(
    form: Form,
    return_to: ReturnTo,
    steps: Steps<'_>,
    help_requests: &State<Arc<HelpRequests>>,
) -> Result<PageResponse> {
    let page = match help_requests
        .ask_admin(form.text("attempt")?, form.text_or_empty("note")?, &steps.visitor)
        .await
    {
        Ok(()) => steps.help_page(&form, &return_to, true, help_requests).await,
        Err(StepError::Failed(error)) => steps
            .help_page(&form, &return_to, false, help_requests)
            .await
            .and_then(|page| Ok(page.with_problem(error)?)),
        Err(moved_on) => Err(moved_on),
    };
    steps.show(form.text_or_empty("attempt")?, page).await
}
