//! The steps that settle whose account an arrival belongs to.

use rocket::{Route, get, post, routes};
use serde_json::json;

use super::guard::Steps;
use crate::domain::{Code, Error, Result};
use crate::flow::signin::StepResult;
use crate::web::pages::variables::{button, failure_message};
use crate::web::request::{Form, Params};
use crate::web::response::Answer;

const PROOF_FAILURES: [Code; 4] =
    [Code::AccessDenied, Code::ExternalLoginFailed, Code::NotAllowed, Code::WrongAccount];

pub fn routes() -> Vec<Route> {
    routes![show_prove, prove, show_email, email, show_offer, offer]
}

impl Steps<'_> {
    async fn prove_page(&self, id: &str, query: &Params) -> StepResult<Answer> {
        let choices = self.signin.proof_choices(id, &self.visitor).await?;
        let mut variables = self.variables(choices.attempt);
        variables["providers"] = choices.providers.into_iter().map(button).collect();
        variables["password"] = json!(choices.password);
        variables["passkey"] = json!(choices.passkey);
        variables["mailed_code"] = json!(choices.mailed_code);
        variables["factor_code"] = json!(choices.factor_code);
        variables["disown"] = json!(choices.disown);
        variables["failure"] = json!(failure_message(query, &PROOF_FAILURES)?);
        Ok(Answer::page("prove", variables))
    }

    async fn email_page(&self, id: &str, form: &Params) -> StepResult<Answer> {
        let mut variables = self.variables(self.signin.asking_for_email(id, &self.visitor).await?);
        variables["typed"] = json!(form.text("email")?);
        Ok(Answer::page("ask_email", variables))
    }

    async fn offer_page(&self, id: &str) -> StepResult<Answer> {
        let (attempt, address) = self.signin.offer(id, &self.visitor).await?;
        let mut variables = self.variables(attempt);
        variables["other_email"] = json!(address.email);
        Ok(Answer::page("offer", variables))
    }
}

#[get("/link/prove")]
async fn show_prove(query: Params, steps: Steps<'_>) -> Result<Answer> {
    let id = query.text_or_empty("attempt")?;
    steps.show(id, steps.prove_page(id, &query).await).await
}

#[post("/link/prove", data = "<form>")]
async fn prove(form: Form, steps: Steps<'_>) -> Result<Answer> {
    let (id, signin, visitor) = (form.text_or_empty("attempt")?, steps.signin, &steps.visitor);
    let step = match form.text_or_empty("action")? {
        "password" => signin.prove_by_password(id, &form.secret("password")?, visitor).await,
        "provider" => signin.prove_by_provider(id, form.text_or_empty("provider")?, visitor).await,
        "passkey" => signin.prove_by_passkey(id, &form.passkey()?, visitor).await,
        "send" => signin.prove_by_mail(id, visitor).await,
        "code" => signin.enter_code(id, form.text_or_empty("code")?, visitor).await,
        "factor" => signin.prove_by_factor(id, form.text_or_empty("code")?, visitor).await,
        "disown" => signin.disown(id, visitor).await,
        _ => return Err(Error::Refused(Code::InvalidRequest)),
    };
    steps.after(id, step, steps.prove_page(id, &Params::default())).await
}

#[get("/link/email")]
async fn show_email(query: Params, steps: Steps<'_>) -> Result<Answer> {
    let id = query.text_or_empty("attempt")?;
    steps.show(id, steps.email_page(id, &Params::default()).await).await
}

#[post("/link/email", data = "<form>")]
async fn email(form: Form, steps: Steps<'_>) -> Result<Answer> {
    let (id, signin, visitor) = (form.text_or_empty("attempt")?, steps.signin, &steps.visitor);
    let step = match form.text_or_empty("action")? {
        "code" => signin.enter_code(id, form.text_or_empty("code")?, visitor).await,
        _ => signin.give_email(id, form.text_or_empty("email")?, visitor).await,
    };
    steps.after(id, step, steps.email_page(id, &form)).await
}

#[get("/link/offer")]
async fn show_offer(query: Params, steps: Steps<'_>) -> Result<Answer> {
    let id = query.text_or_empty("attempt")?;
    steps.show(id, steps.offer_page(id).await).await
}

#[post("/link/offer", data = "<form>")]
async fn offer(form: Form, steps: Steps<'_>) -> Result<Answer> {
    let id = form.text_or_empty("attempt")?;
    let step =
        steps.signin.answer_offer(id, form.text("action")? == Some("accept"), &steps.visitor).await;
    steps.after(id, step, steps.offer_page(id)).await
}
