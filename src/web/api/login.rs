//! Signing in, for apps that draw their own forms.

use std::sync::Arc;

use rocket::serde::json::Json;
use rocket::{Route, State, post, routes};
use serde_json::{Value, json};

use super::session::token_answer;
use crate::domain::{Code, DestinationRequest, Result, Visitor};
use crate::flow::apps::Caller;
use crate::flow::signin::{GivenFactor, Halt, Progress, SignIn, Start, StepPage};
use crate::flow::tokens::Tokens;
use crate::web::guards::JsonBody;
use crate::web::handoff::Handoff;

pub fn routes() -> Vec<Route> {
    routes![login, second_factor]
}

async fn answer(
    progress: Progress,
    caller: &Caller,
    tokens: &Tokens,
    handoff: &Handoff<'_>,
) -> Result<Json<Value>> {
    let (page, attempt) = match progress {
        Progress::ToStep { page, attempt, .. } => (page, attempt),
        Progress::ToProvider(_) => return Err(Code::Expired.into()),
        // The attempt was gone, and the browser has a session from elsewhere.
        Progress::Finished(finished) if finished.cookie.is_none() => {
            return Err(Code::Expired.into());
        }
        Progress::Finished(finished) => {
            let mut answer = json!({});
            if let Some(named) = &finished.app {
                let app = handoff.apps.for_caller(Some(named), caller)?;
                answer = token_answer(&tokens.issue(&finished.signed_in, app).await?);
            }
            handoff.keep_session(&finished);
            answer["success"] = json!(true);
            return Ok(Json(answer));
        }
    };
    let next = match page {
        StepPage::SecondFactor => "second_factor",
        StepPage::Enrol => "enrol",
        _ => return Err(Code::Expired.into()),
    };
    Ok(Json(json!({
        "success": false,
        "requiresTwoFactor": true,
        "next": next,
        "continueUrl": handoff.step_url(page, &attempt, None),
        "attempt": attempt,
    })))
}

#[post("/api/auth/login", data = "<body>")]
async fn login(
    caller: Caller,
    body: JsonBody,
    visitor: Visitor,
    signin: &State<Arc<SignIn>>,
    tokens: &State<Tokens>,
    handoff: Handoff<'_>,
) -> Result<Json<Value>> {
    let app = handoff.apps.named_by_caller(body.text("app")?, &caller)?.map(|app| app.id.clone());
    // `app` alone asks for a token in the answer, and says nothing of where `continueUrl` leads.
    let asked = body.destination()?;
    let asked = DestinationRequest { app: asked.redirect_uri.as_ref().and(asked.app), ..asked };
    let destination = caller.unless_named(handoff.apps.destination(&asked)?);
    let start = Start { destination, afresh: false, app };
    let progress = signin.with_password(&body.credentials()?, start, &visitor).await?;
    answer(progress, &caller, tokens, &handoff).await
}

#[post("/api/auth/login/second-factor", data = "<body>")]
async fn second_factor(
    caller: Caller,
    body: JsonBody,
    visitor: Visitor,
    signin: &State<Arc<SignIn>>,
    tokens: &State<Tokens>,
    handoff: Handoff<'_>,
) -> Result<Json<Value>> {
    let (id, code) = (body.text_or_empty("attempt")?, body.text_or_empty("code")?);
    let step =
        signin.give_factor(id, GivenFactor::Code(code), body.flag("trustBrowser")?, &visitor);
    answer(step.await.or_else(Halt::settle)?, &caller, tokens, &handoff).await
}
