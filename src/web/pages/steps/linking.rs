//! The sign-in steps that decide which account an external identity belongs to.

use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::{Value, json};

use super::guard::Steps;
use crate::domain::signin::{Attempt, Channel, Destination};
use crate::domain::{Error, ErrorCode, Result};
use crate::flow::SignedIn;
use crate::flow::account::Accounts;
use crate::flow::signin::attempts::{StepError, StepPage, StepResult};
use crate::flow::signin::{MailedCodeSignIn, OfferStep, PasskeySignIn, ProofStep};
use crate::web::pages::variables::{button, failure_message};
use crate::web::request::{ActingSession, Form, Params, ReturnTo};
use crate::web::response::PageResponse;

const PROOF_FAILURES: [ErrorCode; 4] = [
    ErrorCode::AccessDenied,
    ErrorCode::ExternalLoginFailed,
    ErrorCode::NotAllowed,
    ErrorCode::WrongAccount,
];

pub fn routes() -> Vec<Route> {
    routes![show_prove, prove, show_disown, show_email, email, show_offer, offer]
}

impl Steps<'_> {
    /// Returns where a password reset that begins on the proof page leads, so that it ends in the link.
    fn after_reset(&self, attempt: &Attempt) -> ReturnTo {
        let Some(provider) = attempt.provider().filter(|_| attempt.channel == Channel::Browser)
        else {
            return ReturnTo::to(attempt.destination.clone());
        };
        let url = match attempt.has_verified_email() {
            // The reset verifies the account's email too, and the linking rules then need no proof.
            true => self.redirector.step_url(StepPage::Prove, &attempt.id, None),
            // The reset alone must not link the identity, because a stranger may have left this page open.
            false => self.redirector.connect_url(provider, &[], &attempt.destination),
        };
        ReturnTo::to(Destination::Url(url))
    }

    /// `template` is the proof page, or the page that confirms "This is not my account".
    async fn prove_page(
        &self,
        template: &'static str,
        id: &str,
        query: &Params,
        proof_step: &ProofStep,
    ) -> StepResult<PageResponse> {
        let choices = proof_step.proof_choices(id, &self.visitor).await?;
        let reset_query = choices.reset.then(|| self.after_reset(&choices.attempt).query());
        let mut variables = self.variables(choices.attempt).await;
        variables["reset_query"] = json!(reset_query);
        variables["fallback_username"] = json!(choices.fallback_username);
        variables["typed"] = json!(query.text("email")?);
        variables["providers"] = choices.providers.into_iter().map(button).collect();
        variables["password"] = json!(choices.password);
        variables["passkey"] = json!(choices.passkey);
        variables["mailed_code"] = json!(choices.mailed_code);
        variables["factor_code"] = json!(choices.factor_code);
        variables["disown"] = json!(choices.disown);
        variables["failure"] = json!(failure_message(query, &PROOF_FAILURES)?);
        Ok(PageResponse::page(template, variables))
    }

    async fn email_page(
        &self,
        id: &str,
        form: &Params,
        mailed_codes: &MailedCodeSignIn,
    ) -> StepResult<PageResponse> {
        let mut variables = self.variables(mailed_codes.email_step(id, &self.visitor).await?).await;
        variables["typed"] = json!(form.text("email")?);
        Ok(PageResponse::page("ask_email", variables))
    }

    async fn offer_page(
        &self,
        id: &str,
        me: Option<&SignedIn>,
        offer_step: &OfferStep,
        accounts: &Accounts,
    ) -> StepResult<PageResponse> {
        let (attempt, address) = offer_step.offer(id, &self.visitor).await?;
        let can_decline = offer_step.may_sign_up(&attempt, &self.visitor).await?;
        let mut variables = self.variables(attempt).await;
        variables["can_decline"] = json!(can_decline);
        if let Some(address) = address {
            variables["other_email"] = json!(address.email);
            return Ok(PageResponse::page("offer", variables));
        }
        variables["who"] = match me {
            Some(me) => json!(accounts.of(me).await?.display_name()),
            None => Value::Null,
        };
        Ok(PageResponse::page("offer_connect", variables))
    }
}

#[get("/link/prove")]
async fn show_prove(
    query: Params,
    steps: Steps<'_>,
    proof_step: &State<Arc<ProofStep>>,
) -> Result<PageResponse> {
    let id = query.text_or_empty("attempt")?;
    steps.show(id, steps.prove_page("prove", id, &query, proof_step).await).await
}

#[get("/link/disown")]
async fn show_disown(
    query: Params,
    steps: Steps<'_>,
    proof_step: &State<Arc<ProofStep>>,
) -> Result<PageResponse> {
    let id = query.text_or_empty("attempt")?;
    steps.show(id, steps.prove_page("disown", id, &query, proof_step).await).await
}

#[post("/link/prove", data = "<form>")]
async fn prove(
    form: Form,
    steps: Steps<'_>,
    passkey_signin: &State<Arc<PasskeySignIn>>,
    mailed_codes: &State<Arc<MailedCodeSignIn>>,
    proof_step: &State<Arc<ProofStep>>,
) -> Result<PageResponse> {
    let id = form.text_or_empty("attempt")?;
    let visitor = &steps.visitor;
    let step = match form.text_or_empty("action")? {
        "password" => proof_step.prove_by_password(id, &form.secret("password")?, visitor).await,
        "provider" => {
            proof_step.prove_by_provider(id, form.text_or_empty("provider")?, visitor).await
        }
        "passkey" => passkey_signin.prove_by_passkey(id, &form.passkey()?, visitor).await,
        "send" => mailed_codes.prove_by_mail(id, visitor).await,
        "code" => mailed_codes.enter_code(id, form.text_or_empty("code")?, visitor).await,
        "other-email" => {
            mailed_codes.use_other_email(id, form.text_or_empty("email")?, visitor).await
        }
        "factor" => proof_step.prove_by_factor(id, form.text_or_empty("code")?, visitor).await,
        "disown" => proof_step.disown(id, visitor).await,
        _ => return Err(Error::Refused(ErrorCode::InvalidRequest)),
    };
    steps.after(id, step, steps.prove_page("prove", id, &form, proof_step)).await
}

#[get("/link/email")]
async fn show_email(
    query: Params,
    steps: Steps<'_>,
    mailed_codes: &State<Arc<MailedCodeSignIn>>,
) -> Result<PageResponse> {
    let id = query.text_or_empty("attempt")?;
    steps.show(id, steps.email_page(id, &Params::default(), mailed_codes).await).await
}

#[post("/link/email", data = "<form>")]
async fn email(
    form: Form,
    steps: Steps<'_>,
    mailed_codes: &State<Arc<MailedCodeSignIn>>,
) -> Result<PageResponse> {
    let id = form.text_or_empty("attempt")?;
    let visitor = &steps.visitor;
    let step = match form.text_or_empty("action")? {
        "code" => mailed_codes.enter_code(id, form.text_or_empty("code")?, visitor).await,
        _ => mailed_codes.give_email(id, form.text_or_empty("email")?, visitor).await,
    };
    steps.after(id, step, steps.email_page(id, &form, mailed_codes)).await
}

#[get("/link/offer")]
async fn show_offer(
    query: Params,
    steps: Steps<'_>,
    session: ActingSession,
    offer_step: &State<Arc<OfferStep>>,
    accounts: &State<Arc<Accounts>>,
) -> Result<PageResponse> {
    let id = query.text_or_empty("attempt")?;
    steps.show(id, steps.offer_page(id, session.0.as_ref(), offer_step, accounts).await).await
}

#[post("/link/offer", data = "<form>")]
async fn offer(
    form: Form,
    steps: Steps<'_>,
    session: ActingSession,
    offer_step: &State<Arc<OfferStep>>,
    accounts: &State<Arc<Accounts>>,
) -> Result<PageResponse> {
    let id = form.text_or_empty("attempt")?;
    let step =
        offer_step.answer_offer(id, form.text("action")? == Some("accept"), &steps.visitor).await;
    if let Err(StepError::Failed(Error::Refused(
        ErrorCode::Unauthenticated | ErrorCode::FreshSignInRequired,
    ))) = step
    {
        let back_here = Destination::Url(steps.redirector.step_url(StepPage::Offer, id, None));
        let query = [back_here.query(), vec![("fresh", "1")]].concat();
        return Ok(PageResponse::Redirect(steps.redirector.site.url.with_query("/login", &query)));
    }
    steps.after(id, step, steps.offer_page(id, session.0.as_ref(), offer_step, accounts)).await
}
