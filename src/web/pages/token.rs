//! Browser routes that issue a token for the current session.

use rocket::{Route, State, get, routes};
use serde_json::json;

use crate::domain::Result;
use crate::domain::signin::Destination;
use crate::flow::SignedIn;
use crate::flow::apps::Apps;
use crate::flow::tokens::Tokens;
use crate::web::request::{PageSession, Params, ReturnToFields};
use crate::web::response::{PageResponse, Redirector};

pub fn routes() -> Vec<Route> {
    routes![token, success]
}

#[get("/account/token")]
async fn token(
    query: Params,
    session: PageSession,
    redirector: Redirector<'_>,
    apps: &State<Apps>,
) -> Result<PageResponse> {
    match (apps.app_return(&query.parse::<ReturnToFields>()?.into()).await?, session.0) {
        (Some(to), Some(me)) => redirector.deliver(&me, &to).await,
        (Some(to), None) => Ok(redirector.to_login(&Destination::App(to))),
        (None, _) => Ok(PageResponse::Redirect(redirector.site.url.to("/account/success"))),
    }
}

#[get("/account/success")]
async fn success(me: SignedIn, tokens: &State<Tokens>, apps: &State<Apps>) -> Result<PageResponse> {
    let token = tokens.issue(&me, &apps.braid()).await?;
    Ok(PageResponse::page(
        "success",
        json!({ "token": token.token.expose(), "minutes": token.expires_in.div_ceil(60) }),
    ))
}
