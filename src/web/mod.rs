//! HTTP, on Rocket. A route parses its request, calls one flow and answers.

mod admin;
pub mod api;
mod connect;
mod cookies;
mod pages;
mod probes;
mod request;
mod response;
pub mod server;
mod user_agent;

use std::sync::Arc;

use rocket::{Build, Request, Rocket, Route};

use self::response::errors;
use self::server::{headers, metrics, paths, trace};
use crate::config::TrustedProxies;
use crate::crypto::Sealer;
use crate::domain::{Error, PublicUrl, Result};
use crate::flow::account::{Accounts, Mailbox};
use crate::flow::admin::Admin;
use crate::flow::apps::Apps;
use crate::flow::oauth::OAuth;
use crate::flow::signin::SignIn;
use crate::flow::tokens::Tokens;
use crate::flow::{Health, Sessions};
use crate::support::Secret;
use crate::upstream::Providers;

/// What the routes stand on. Each part is managed by itself, so a route names only what it uses.
pub struct Services {
    pub site: Site,
    pub apps: Apps,
    pub providers: Providers,
    pub sessions: Sessions,
    pub tokens: Tokens,
    pub signin: Arc<SignIn>,
    pub accounts: Accounts,
    pub mailbox: Mailbox,
    pub oauth: OAuth,
    pub admin: Admin,
    pub health: Health,
    pub metrics_token: Option<Secret>,
}

/// How Braid stands on the web.
pub struct Site {
    pub url: PublicUrl,
    pub trusted_proxies: TrustedProxies,
    pub sealer: Arc<Sealer>,
    pub offers: Offers,
}

/// What the pages may offer: the templates' `offers`, but for `register`, which can change at a reload.
#[derive(serde::Serialize)]
pub struct Offers {
    pub passwords: bool,
    pub min_password_length: usize,

    pub mail: bool,
    pub mailed_code: bool,
    pub passkeys: bool,
    /// Absent where no browser is trusted.
    pub trust_days: Option<u64>,
}

pub fn routes() -> Vec<Route> {
    [admin::routes(), api::routes(), connect::routes(), pages::routes(), probes::routes()].concat()
}

fn mount(rocket: Rocket<Build>, services: Services) -> Rocket<Build> {
    let routes = routes();
    rocket
        .attach(paths::Paths::new(&services.site.url, &services.providers, &routes))
        .attach(headers::Cors)
        .attach(trace::AccessLog)
        .mount("/", routes.into_iter().map(trace::traced).collect::<Vec<_>>())
        .register("/", rocket::catchers![errors::catch])
        .manage(request::KnownFields::new(api::describe))
        .manage(services.site)
        .manage(services.apps)
        .manage(services.providers)
        .manage(services.sessions)
        .manage(services.tokens)
        .manage(services.signin)
        .manage(services.accounts)
        .manage(services.mailbox)
        .manage(services.oauth)
        .manage(services.admin)
        .manage(services.health)
        .manage(metrics::Metrics::new(services.metrics_token))
}

/// A managed part, for guards and responders, which cannot take it as an argument.
fn part<'r, T: Send + Sync + 'static>(request: &'r Request<'_>) -> Result<&'r T> {
    let missing =
        || Error::Internal(anyhow::anyhow!("{} is not wired", std::any::type_name::<T>()));
    request.rocket().state().ok_or_else(missing)
}
