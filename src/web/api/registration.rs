//! Registering and resetting, for apps that draw their own forms.

use std::sync::Arc;

use rocket::http::Status;
use rocket::serde::json::Json;
use rocket::{Route, State, post, routes};
use serde::Serialize;
use utoipa::{OpenApi, ToSchema};

use super::shapes;
use crate::domain::signin::Destination;
use crate::domain::{Result, Visitor};
use crate::flow::account::{EmailConfirmations, PasswordResets, Registrations};
use crate::flow::apps::{Apps, Caller};
use crate::web::request::JsonBody;

pub fn routes() -> Vec<Route> {
    routes![register, resend_confirmation, request_reset]
}

#[derive(OpenApi)]
#[openapi(paths(register, resend_confirmation, request_reset))]
pub struct Described;

#[derive(Serialize, ToSchema)]
struct Success {
    success: bool,
}

type Accepted = (Status, Json<Success>);

fn accepted(_: ()) -> Accepted {
    (Status::Accepted, Json(Success { success: true }))
}

/// Where the mailed link leads afterwards: where the body says, else back to the page that asked.
async fn destination(body: &JsonBody, caller: Caller, apps: &Apps) -> Result<Destination> {
    apps.destination(&body.destination()?).await.map(|named| caller.unless_named(named))
}

/// Register with a password
#[utoipa::path(
    request_body = shapes::Registration,
    responses((status = 202, description = "The same whether or not the address has an account", body = Success)),
)]
#[post("/api/auth/register", data = "<body>")]
async fn register(
    caller: Caller,
    body: JsonBody,
    visitor: Visitor,
    apps: &State<Apps>,
    registrations: &State<Arc<Registrations>>,
) -> Result<Accepted> {
    registrations
        .register(&body.registration()?, &destination(&body, caller, apps).await?, &visitor)
        .await
        .map(accepted)
}

/// Mail the confirmation link again
#[utoipa::path(
    request_body = shapes::MailRequest,
    responses((status = 202, description = "The same whether or not the address has an account", body = Success)),
)]
#[post("/api/auth/emailConfirm", data = "<body>")]
async fn resend_confirmation(
    caller: Caller,
    body: JsonBody,
    visitor: Visitor,
    apps: &State<Apps>,
    email_confirmations: &State<Arc<EmailConfirmations>>,
) -> Result<Accepted> {
    let destination = destination(&body, caller, apps).await?;
    email_confirmations
        .resend_confirmation(body.text_or_empty("email")?, &destination, &visitor)
        .await
        .map(accepted)
}

/// Mail a link to reset the password
#[utoipa::path(
    request_body = shapes::MailRequest,
    responses((status = 202, description = "The same whether or not the address has an account", body = Success)),
)]
#[post("/api/auth/resetPassword", data = "<body>")]
async fn request_reset(
    caller: Caller,
    body: JsonBody,
    visitor: Visitor,
    apps: &State<Apps>,
    password_resets: &State<Arc<PasswordResets>>,
) -> Result<Accepted> {
    let destination = destination(&body, caller, apps).await?;
    password_resets
        .request_reset(body.text_or_empty("email")?, &destination, &visitor)
        .await
        .map(accepted)
}
