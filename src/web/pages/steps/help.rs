//! Asking an admin.

use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::json;

use super::guard::Steps;
use crate::domain::Result;
use crate::flow::signin::HelpRequests;
use crate::flow::signin::attempts::{Halt, StepResult};
use crate::web::request::{Form, Heading, Params};
use crate::web::response::Answer;

pub fn routes() -> Vec<Route> {
    routes![show, ask]
}

impl Steps<'_> {
    async fn help_page(
        &self,
        fields: &Params,
        heading: &Heading,
        is_sent: bool,
        help_requests: &HelpRequests,
    ) -> StepResult<Answer> {
        let id = fields.text("attempt")?;
        let plea = help_requests.plea(id, &self.visitor).await?;
        let arrival = plea.arrival.as_ref();
        let variables = json!({
            "attempt": id.unwrap_or_default(),
            "lacks_factor": plea.lacks_factor,
            "arrived_by": arrival.and_then(|arrival| arrival.provider()).map(|id| self.providers.label_of(id)),
            "note": fields.text("note")?,
            "sent": is_sent,
            "query": heading.query(),
        });
        Ok(Answer::page("help", variables))
    }
}

#[get("/login/help")]
async fn show(
    query: Params,
    heading: Heading,
    steps: Steps<'_>,
    help_requests: &State<Arc<HelpRequests>>,
) -> Result<Answer> {
    steps
        .show(
            query.text_or_empty("attempt")?,
            steps.help_page(&query, &heading, false, help_requests).await,
        )
        .await
}

#[post("/login/help", data = "<form>")]
async fn ask(
    form: Form,
    heading: Heading,
    steps: Steps<'_>,
    help_requests: &State<Arc<HelpRequests>>,
) -> Result<Answer> {
    let page = match help_requests
        .ask_admin(form.text("attempt")?, form.text_or_empty("note")?, &steps.visitor)
        .await
    {
        Ok(()) => steps.help_page(&form, &heading, true, help_requests).await,
        Err(Halt::Failed(error)) => steps
            .help_page(&form, &heading, false, help_requests)
            .await
            .and_then(|page| Ok(page.with_problem(error)?)),
        Err(elsewhere) => Err(elsewhere),
    };
    steps.show(form.text_or_empty("attempt")?, page).await
}
