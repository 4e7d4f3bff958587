//! Signing in, for apps that draw their own forms.

use std::sync::Arc;

use rocket::serde::json::Json;
use rocket::{Route, State, post, routes};
use serde::{Deserialize, Serialize};
use utoipa::{OpenApi, ToSchema};

use super::session::TokenAnswer;
use crate::domain::signin::DestinationRequest;
use crate::domain::{Code, Result, Visitor};
use crate::flow::apps::{Apps, Caller};
use crate::flow::signin::attempts::{Halt, Progress, Start, StepPage};
use crate::flow::signin::{GivenFactor, PasswordSignIn, SecondFactorStep};
use crate::flow::tokens::Tokens;
use crate::web::request::{JsonBody, LoginFields, ReturnToFields};
use crate::web::response::Handoff;

pub fn routes() -> Vec<Route> {
    routes![login, second_factor]
}

#[derive(OpenApi)]
#[openapi(paths(login, second_factor))]
pub struct Described;

#[derive(Deserialize, ToSchema)]
struct Login {
    #[serde(flatten)]
    credentials: LoginFields,
    #[serde(flatten)]
    return_to: ReturnToFields,
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct SecondFactor {
    /// From the login's answer.
    attempt: String,
    /// From an authenticator app, or a recovery code.
    code: String,
    trust_browser: Option<bool>,
}

#[serde_with::skip_serializing_none]
#[derive(Default, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct LoginAnswer {
    success: bool,
    /// These three come on success, if there is an app.
    token: Option<String>,
    token_type: Option<&'static str>,
    expires_in: Option<u64>,
    /// These four come otherwise.
    requires_two_factor: Option<bool>,
    /// `second_factor` or `enrol`.
    next: Option<&'static str>,
    attempt: Option<String>,
    continue_url: Option<String>,
}

async fn answer(
    progress: Progress,
    caller: &Caller,
    tokens: &Tokens,
    handoff: &Handoff<'_>,
    apps: &Apps,
) -> Result<Json<LoginAnswer>> {
    let (page, attempt) = match progress {
        Progress::ToStep { page, attempt, .. } => (page, attempt),
        Progress::ToProvider(_) | Progress::Held { .. } | Progress::Tried { .. } => {
            return Err(Code::Expired.into());
        }
        // The attempt was gone, and the browser has a session from elsewhere.
        Progress::Finished(finished) if finished.cookie.is_none() => {
            return Err(Code::Expired.into());
        }
        Progress::Finished(finished) => {
            let mut answer = LoginAnswer { success: true, ..LoginAnswer::default() };
            if let Some(named) = &finished.app {
                let app = &*apps.for_caller(Some(named), caller).await?;
                let TokenAnswer { token, token_type, expires_in } =
                    tokens.issue(&finished.signed_in, app).await?.into();
                (answer.token, answer.token_type, answer.expires_in) =
                    (Some(token), Some(token_type), Some(expires_in));
            }
            handoff.keep_session(&finished);
            return Ok(Json(answer));
        }
    };
    let next = match page {
        StepPage::SecondFactor => "second_factor",
        StepPage::Enrol => "enrol",
        _ => return Err(Code::Expired.into()),
    };
    Ok(Json(LoginAnswer {
        requires_two_factor: Some(true),
        next: Some(next),
        continue_url: Some(handoff.step_url(page, &attempt, None)),
        attempt: Some(attempt),
        ..LoginAnswer::default()
    }))
}

/// Sign in with a password
#[utoipa::path(
    request_body = Login,
    responses((status = 200, description = "Signed in, with the cookie; or a second factor is due", body = LoginAnswer)),
)]
#[post("/api/auth/login", data = "<body>")]
async fn login(
    caller: Caller,
    body: JsonBody<Login>,
    visitor: Visitor,
    tokens: &State<Tokens>,
    handoff: Handoff<'_>,
    password_signin: &State<Arc<PasswordSignIn>>,
    apps: &State<Apps>,
) -> Result<Json<LoginAnswer>> {
    let Login { credentials, return_to } = body.0;
    let app = apps.for_login(return_to.app.as_deref(), &caller).await?.map(|app| app.id.clone());
    // `app` alone asks for a token in the answer, and says nothing of where `continueUrl` leads.
    let asked = DestinationRequest::from(return_to);
    let asked = DestinationRequest { app: asked.redirect_uri.as_ref().and(asked.app), ..asked };
    let destination = caller.unless_named(apps.destination(&asked).await?);
    let start = Start { destination, app, ..Start::default() };
    let progress = password_signin.with_password(&credentials.into(), start, &visitor).await?;
    answer(progress, &caller, tokens, &handoff, apps).await
}

/// Finish a sign-in with its second factor
#[utoipa::path(
    request_body = SecondFactor,
    responses((status = 200, description = "Signed in, with the cookie; or a second factor is due", body = LoginAnswer)),
)]
#[post("/api/auth/login/second-factor", data = "<body>")]
async fn second_factor(
    caller: Caller,
    body: JsonBody<SecondFactor>,
    visitor: Visitor,
    tokens: &State<Tokens>,
    handoff: Handoff<'_>,
    second_factor_step: &State<Arc<SecondFactorStep>>,
    apps: &State<Apps>,
) -> Result<Json<LoginAnswer>> {
    let SecondFactor { attempt, code, trust_browser } = &body.0;
    let step = second_factor_step.give_factor(
        attempt,
        GivenFactor::Code(code),
        trust_browser.unwrap_or(false),
        &visitor,
    );
    answer(step.await.or_else(Halt::settle)?, &caller, tokens, &handoff, apps).await
}
