//! The end session endpoint (OpenID Connect RP-Initiated Logout).

use std::sync::Arc;

use rocket::http::CookieJar;
use rocket::{Route, State, get, post, routes};
use serde_json::json;

use crate::domain::oauth::Parameters;
use crate::domain::{ClientInfo, Result};
use crate::flow::oauth::{LogoutEndpoint, LogoutOutcome};
use crate::support::Secret;
use crate::web::context::{Site, managed};
use crate::web::request::{self, ActingSession, Form, OAuthForm, request_guard};
use crate::web::response::{AppResponse, PageResponse};

const PARAMETERS: [&str; 4] = ["id_token_hint", "client_id", "post_logout_redirect_uri", "state"];

pub fn routes() -> Vec<Route> {
    routes![logout, posted, confirmed]
}

struct Endpoint<'r> {
    request: Parameters,
    cookie: Option<Secret>,
    client: ClientInfo,
    logout: &'r LogoutEndpoint,
    site: &'r Site,
    jar: &'r CookieJar<'r>,
}

request_guard!(Endpoint<'r>, |request| Ok(Endpoint {
    request: request::oauth_query(request).only(&PARAMETERS),
    cookie: managed::<Site>(request)?.session_cookie(request.cookies()),
    client: request::client(request),
    logout: managed::<Arc<LogoutEndpoint>>(request)?,
    site: managed(request)?,
    jar: request.cookies(),
}));

impl Endpoint<'_> {
    async fn respond(&self, is_confirmed: bool) -> Result<PageResponse> {
        let post_logout_target = match self
            .logout
            .logout(&self.request, self.cookie.as_ref(), is_confirmed, &self.client.actor())
            .await?
        {
            LogoutOutcome::Confirm { who, request_error, back } => {
                let back = back.map(|target| AppResponse::new(&target, &[])).transpose()?;
                let variables =
                    json!({ "who": who, "back": back, "query": self.request.to_query() });
                return Ok(PageResponse::Page {
                    template: "logout",
                    variables,
                    problem: request_error,
                });
            }
            LogoutOutcome::SignedOut(post_logout_target) => post_logout_target,
        };
        // Clear the cookie only if the request carried it. Otherwise a cross-site request, such as
        // one for an image, could sign the browser out.
        if self.cookie.is_some() {
            self.site.clear_session_cookie(self.jar);
        }
        match post_logout_target {
            Some(redirect_target) => Ok(AppResponse::new(&redirect_target, &[])?.into()),
            None => Ok(PageResponse::Redirect(self.site.url.to("/login?notice=signed_out"))),
        }
    }
}

#[get("/connect/logout")]
async fn logout(_session: ActingSession, endpoint: Endpoint<'_>) -> Result<PageResponse> {
    endpoint.respond(false).await
}

/// Redirects to a GET, because a cross-site POST carries no `SameSite=Lax` cookie and the GET does.
#[post("/connect/logout", data = "<form>")]
fn posted(form: OAuthForm, site: &State<Site>) -> PageResponse {
    PageResponse::Redirect(
        site.url.to(&format!("/connect/logout?{}", form.only(&PARAMETERS).to_query())),
    )
}

#[post("/connect/logout/confirm", data = "<_form>")]
async fn confirmed(
    _form: Form,
    _session: ActingSession,
    endpoint: Endpoint<'_>,
) -> Result<PageResponse> {
    endpoint.respond(true).await
}
