//! Sign-in routes for apps that show their own forms.

use std::sync::Arc;

use rocket::serde::json::Json;
use rocket::{Route, State, post, routes};
use serde::{Deserialize, Serialize};
use utoipa::{OpenApi, ToSchema};

use super::session::SessionTokenResponse;
use crate::domain::signin::DestinationRequest;
use crate::domain::{ErrorCode, Result, Visitor};
use crate::flow::apps::{Apps, Caller};
use crate::flow::signin::attempts::{Progress, SignInRequest, StepError, StepPage};
use crate::flow::signin::{GivenFactor, PasswordSignIn, SecondFactorStep};
use crate::flow::tokens::Tokens;
use crate::web::request::{JsonBody, LoginFields, ReturnToFields};
use crate::web::response::Redirector;

pub fn routes() -> Vec<Route> {
    routes![login, second_factor]
}

#[derive(OpenApi)]
#[openapi(paths(login, second_factor))]
pub struct ApiDoc;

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
    /// The `attempt` from the response to the login request.
    attempt: String,
    /// A code from an authenticator app, or a recovery code.
    code: String,
    trust_browser: Option<bool>,
}

#[serde_with::skip_serializing_none]
#[derive(Default, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct LoginResponse {
    success: bool,
    /// The access token. `token`, `tokenType` and `expiresIn` are present if the sign-in succeeded
    /// and was for an app.
    token: Option<String>,
    token_type: Option<&'static str>,
    expires_in: Option<u64>,
    /// Whether the next step is a second factor. It is present, as `next`, `attempt` and `continueUrl` are, if
    /// the sign-in is not finished.
    requires_two_factor: Option<bool>,
    /// The next step: `second_factor` to give a second factor, `enrol` to set one up, or `cancel_deletion` to keep
    /// an account that is to be deleted.
    next: Option<&'static str>,
    attempt: Option<String>,
    continue_url: Option<String>,
}

async fn respond(
    progress: Progress,
    caller: &Caller,
    tokens: &Tokens,
    redirector: &Redirector<'_>,
    apps: &Apps,
) -> Result<Json<LoginResponse>> {
    let (page, attempt) = match progress {
        Progress::ToStep { page, attempt, .. } => (page, attempt),
        Progress::ToProvider { .. }
        | Progress::PendingExchange { .. }
        | Progress::Tested { .. } => {
            return Err(ErrorCode::Expired.into());
        }
        // The attempt no longer existed, and the browser's session comes from another sign-in.
        Progress::Finished(finished) if finished.cookie.is_none() => {
            return Err(ErrorCode::Expired.into());
        }
        Progress::Finished(finished) => {
            let mut response = LoginResponse { success: true, ..LoginResponse::default() };
            if let Some(named) = &finished.app {
                let app = &*apps.for_caller(Some(named), caller).await?;
                let SessionTokenResponse { token, token_type, expires_in } =
                    tokens.issue(&finished.signed_in, app).await?.into();
                response.token = Some(token);
                response.token_type = Some(token_type);
                response.expires_in = Some(expires_in);
            }
            redirector.set_session_cookies(&finished);
            return Ok(Json(response));
        }
    };
    let next = match page {
        StepPage::SecondFactor => "second_factor",
        StepPage::Enrol => "enrol",
        StepPage::CancelDeletion => "cancel_deletion",
        _ => return Err(ErrorCode::Expired.into()),
    };
    Ok(Json(LoginResponse {
        requires_two_factor: Some(page != StepPage::CancelDeletion),
        next: Some(next),
        continue_url: Some(redirector.step_url(page, &attempt, None)),
        attempt: Some(attempt),
        ..LoginResponse::default()
    }))
}

/// Sign in with a password
#[utoipa::path(
    request_body = Login,
    responses((status = 200, description = "Signed in, with the cookie; or another step is due", body = LoginResponse)),
)]
#[post("/api/auth/login", data = "<body>")]
async fn login(
    caller: Caller,
    body: JsonBody<Login>,
    visitor: Visitor,
    tokens: &State<Tokens>,
    redirector: Redirector<'_>,
    password_signin: &State<Arc<PasswordSignIn>>,
    apps: &State<Apps>,
) -> Result<Json<LoginResponse>> {
    let Login { credentials, return_to } = body.0;
    let app = apps.for_login(return_to.app.as_deref(), &caller).await?.map(|app| app.id.clone());
    // Without a redirect URI, `app` only asks for a token in the response. It does not set where
    // `continueUrl` leads.
    let asked = DestinationRequest::from(return_to);
    let asked = DestinationRequest { app: asked.redirect_uri.as_ref().and(asked.app), ..asked };
    let destination = caller.or_own_page(apps.destination(&asked).await?);
    let start = SignInRequest { destination, app, ..SignInRequest::default() };
    let progress = password_signin.with_password(&credentials.into(), start, &visitor).await?;
    respond(progress, &caller, tokens, &redirector, apps).await
}

/// Finish a sign-in with its second factor
#[utoipa::path(
    request_body = SecondFactor,
    responses((status = 200, description = "Signed in, with the cookie; or another step is due", body = LoginResponse)),
)]
#[post("/api/auth/login/second-factor", data = "<body>")]
async fn second_factor(
    caller: Caller,
    body: JsonBody<SecondFactor>,
    visitor: Visitor,
    tokens: &State<Tokens>,
    redirector: Redirector<'_>,
    second_factor_step: &State<Arc<SecondFactorStep>>,
    apps: &State<Apps>,
) -> Result<Json<LoginResponse>> {
    let SecondFactor { attempt, code, trust_browser } = &body.0;
    let step = second_factor_step.give_factor(
        attempt,
        GivenFactor::Code(code),
        trust_browser.unwrap_or(false),
        &visitor,
    );
    respond(step.await.or_else(StepError::into_progress)?, &caller, tokens, &redirector, apps).await
}
