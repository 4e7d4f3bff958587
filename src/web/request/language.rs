//! Chooses a request's language: from `ui_locales`, else from the language cookie, else from
//! `Accept-Language`.

use std::sync::Arc;

use rocket::Request;

use super::guard::request_guard;
use super::params::Params;
use crate::domain::Result;
use crate::domain::oauth::Parameters;
use crate::render::Renderer;
use crate::web::context::{RouteGroup, Site, managed};

pub(in crate::web) const UI_LOCALES: &str = "ui_locales";

/// Returns `ui_locales` from the query, or from the authorization request in its `authorize` parameter.
fn named_by_app(request: &Request<'_>) -> Option<String> {
    request.uri().query().filter(|query| query.as_str().contains(UI_LOCALES))?;
    let query = Params::of_query(request);
    let carried =
        || Parameters::parse(query.text("authorize").ok()??.as_bytes()).owned(UI_LOCALES).ok()?;
    query.owned(UI_LOCALES).ok()?.or_else(carried)
}

/// Returns `None` if no available language was requested or the route is not translated. English is
/// then used.
pub fn locale<'r>(request: &'r Request<'_>) -> Result<Option<&'r str>> {
    let site = managed::<Site>(request)?;
    let messages = &managed::<Arc<Renderer>>(request)?.messages;
    if !RouteGroup::of(request).is_translated() {
        return Ok(None);
    }
    let kept = match named_by_app(request) {
        Some(tags) => {
            let chosen = messages.best_of(tags.split(' '));
            site.set_language_cookie(request.cookies(), chosen);
            chosen
        }
        None => site.language(request.cookies()).and_then(|tag| messages.best_of([tag])),
    };
    Ok(kept.or_else(|| messages.negotiate(request.headers().get_one("Accept-Language")?)))
}

pub struct Locale<'r>(pub Option<&'r str>);

request_guard!(Locale<'r>, |request| locale(request).map(Locale));
