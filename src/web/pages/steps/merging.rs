//! The step in which two accounts become one.

use rocket::{Route, get, post, routes};
use serde_json::json;

use super::guard::Steps;
use crate::domain::Result;
use crate::domain::user::Pair;
use crate::flow::signin::StepResult;
use crate::web::pages::variables::merge_facts;
use crate::web::request::{Form, Params};
use crate::web::response::Answer;

pub fn routes() -> Vec<Route> {
    routes![show, merge]
}

impl Steps<'_> {
    async fn merge_page(&self, id: &str) -> StepResult<Answer> {
        let choices = self.signin.merge_choices(id, &self.visitor).await?;
        let ([mine, other], mut variables) = (choices.accounts, self.variables(choices.attempt));
        let pairs = [
            Pair { winner: mine.clone(), loser: other.clone() },
            Pair { winner: other, loser: mine },
        ];
        variables["choices"] = json!(pairs.map(|pair| merge_facts(&pair, &self.signin.providers)));
        Ok(Answer::page("merge", variables))
    }
}

#[get("/account/merge")]
async fn show(query: Params, steps: Steps<'_>) -> Result<Answer> {
    let Some(id) = query.text("attempt")? else {
        return Ok(Answer::Redirect(steps.handoff.site.url.to("/account")));
    };
    steps.show(id, steps.merge_page(id).await).await
}

#[post("/account/merge", data = "<form>")]
async fn merge(form: Form, steps: Steps<'_>) -> Result<Answer> {
    let id = form.text_or_empty("attempt")?;
    let step = steps.signin.confirm_merge(id, form.text_or_empty("keep")?, &steps.visitor).await;
    steps.after(id, step, steps.merge_page(id)).await
}
