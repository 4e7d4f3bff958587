//! The current session, for apps: a token, and the way out.

use std::sync::Arc;

use rocket::http::{CookieJar, Status};
use rocket::serde::json::Json;
use rocket::{Route, State, post, routes};
use serde_json::{Value, json};

use crate::domain::{Client, Code, Result, Visitor};
use crate::flow::apps::Apps;
use crate::flow::session::Sessions;
use crate::flow::signin::SignIn;
use crate::flow::tokens::{AccessToken, Tokens};
use crate::web::Site;
use crate::web::guards::{ApiUser, CookieSession, JsonBody};

pub fn routes() -> Vec<Route> {
    routes![token, logout]
}

pub(super) fn token_answer(token: &AccessToken) -> Value {
    json!({ "token": token.jwt.expose(), "tokenType": "Bearer", "expiresIn": token.expires_in })
}

/// By cookie or password, never by token: one that could buy the next would never expire.
#[post("/api/auth/token", data = "<body>")]
async fn token(
    session: CookieSession,
    body: JsonBody,
    visitor: Visitor,
    apps: &State<Apps>,
    signin: &State<Arc<SignIn>>,
    tokens: &State<Tokens>,
) -> Result<Json<Value>> {
    let app = apps.for_caller(body.text("app")?, &session.caller)?;
    let signed_in = if ["email", "username", "password"].iter().any(|field| body.has(field)) {
        signin.in_one_request(&body.credentials()?, body.text("code")?, app, &visitor).await?
    } else {
        session.signed_in.ok_or(Code::Unauthenticated)?
    };
    Ok(Json(token_answer(&tokens.issue(&signed_in, app).await?)))
}

#[post("/api/auth/logout")]
async fn logout(
    user: ApiUser,
    client: Client,
    sessions: &State<Sessions>,
    site: &State<Site>,
    jar: &CookieJar<'_>,
) -> Result<Status> {
    if let Ok(signed_in) = user.signed_in() {
        sessions.end(&signed_in.session, &client).await?;
    }
    if let ApiUser::Cookie(_) = user {
        site.clear_session_cookie(jar);
    }
    Ok(Status::NoContent)
}
