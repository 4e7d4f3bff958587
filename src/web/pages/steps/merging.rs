//! The step in which two accounts become one.

use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::json;

use super::guard::Steps;
use crate::domain::Result;
use crate::domain::user::Pair;
use crate::flow::signin::MergeStep;
use crate::flow::signin::attempts::StepResult;
use crate::web::pages::variables::merge_facts;
use crate::web::request::{Form, Params};
use crate::web::response::Answer;

pub fn routes() -> Vec<Route> {
    routes![show, merge]
}

impl Steps<'_> {
    async fn merge_page(&self, id: &str, merge_step: &MergeStep) -> StepResult<Answer> {
        let choices = merge_step.merge_choices(id, &self.visitor).await?;
        let ([mine, other], mut variables) = (choices.accounts, self.variables(choices.attempt));
        let pairs = [
            Pair { winner: mine.clone(), loser: other.clone() },
            Pair { winner: other, loser: mine },
        ];
        variables["choices"] = json!(pairs.map(|pair| merge_facts(&pair, &self.providers)));
        Ok(Answer::page("merge", variables))
    }
}

#[get("/account/merge")]
async fn show(
    query: Params,
    steps: Steps<'_>,
    merge_step: &State<Arc<MergeStep>>,
) -> Result<Answer> {
    let Some(id) = query.text("attempt")? else {
        return Ok(Answer::Redirect(steps.handoff.site.url.to("/account")));
    };
    steps.show(id, steps.merge_page(id, merge_step).await).await
}

#[post("/account/merge", data = "<form>")]
async fn merge(form: Form, steps: Steps<'_>, merge_step: &State<Arc<MergeStep>>) -> Result<Answer> {
    let id = form.text_or_empty("attempt")?;
    let step = merge_step.confirm_merge(id, form.text_or_empty("keep")?, &steps.visitor).await;
    steps.after(id, step, steps.merge_page(id, merge_step)).await
}
