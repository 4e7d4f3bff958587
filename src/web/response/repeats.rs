//! Wraps routes so that a form or a callback that is sent twice runs once.
//!
//! A form that succeeds with a page, such as new recovery codes, is redirected to a kept copy of
//! that page (post/redirect/get). A reload or the Back button then sends no form.

use std::io::Cursor;

use rocket::http::{ContentType, Cookie, Method, Status};
use rocket::route::{Handler, Outcome};
use rocket::{Data, Request, Response, Route};

use super::page::{OnRepeat, PageResponse};
use crate::domain::{Error, Result, Visitor};
use crate::flow::repeats::{FirstResponse, Lock, RepeatableRequest, Repeats, SessionCookies, Turn};
use crate::web::context::{Site, managed};
use crate::web::request;

/// Leaves a route as it is unless its method is POST.
pub fn idempotent_form(mut route: Route) -> Route {
    if route.method == Method::Post {
        route.handler = Box::new(Idempotent(route.handler));
    }
    route
}

pub fn idempotent_callback(mut route: Route) -> Route {
    route.handler = Box::new(Idempotent(route.handler));
    route
}

#[derive(Clone)]
struct Idempotent(Box<dyn Handler>);

#[rocket::async_trait]
impl Handler for Idempotent {
    async fn handle<'r>(&self, request: &'r Request<'_>, data: Data<'r>) -> Outcome<'r> {
        // Codes and links are single-use without this wrapper, so a request goes on if it fails.
        let Some((exchange, turn)) = logged(take_turn(request).await).flatten() else {
            return self.0.handle(request, data).await;
        };
        let lock = match turn {
            Turn::First(lock) => lock,
            Turn::Repeat(first) => {
                for cookie in first.cookies.into_iter().flat_map(Cookie::parse) {
                    request.cookies().add(cookie);
                }
                return Outcome::from(request, PageResponse::Redirect(first.location));
            }
        };
        let mut outcome = self.0.handle(request, data).await;
        let mut first = None;
        if let Outcome::Success(response) = &mut outcome {
            first = logged(exchange.first_response(request, response).await).flatten();
        }
        logged(exchange.end(&lock, first).await);
        outcome
    }
}

fn logged<T>(result: Result<T>) -> Option<T> {
    result
        .inspect_err(|error| tracing::warn!(%error, "cannot guard a request against a repeat"))
        .ok()
}

/// Returns `None` for a request that is no form or callback of a known browser.
async fn take_turn<'r>(request: &'r Request<'_>) -> Result<Option<(Exchange<'r>, Turn)>> {
    let url = &request.uri().to_string();
    let repeatable = match request.method() {
        Method::Post => {
            request::sent_form(request).map(|body| RepeatableRequest::Form { url, body })
        }
        _ => Some(RepeatableRequest::Callback { url }),
    };
    let Some(repeatable) = repeatable else { return Ok(None) };
    let exchange = Exchange {
        repeats: managed(request)?,
        site: managed(request)?,
        visitor: request::visitor(request)?,
    };
    if exchange.visitor.browser.is_new {
        return Ok(None);
    }
    let turn = exchange.repeats.take_turn(repeatable, &exchange.visitor).await?;
    Ok(Some((exchange, turn)))
}

struct Exchange<'r> {
    repeats: &'r Repeats,
    site: &'r Site,
    visitor: Visitor,
}

impl Exchange<'_> {
    /// Returns what a repeat gets, or `None` if it is to run again, as it does after any error.
    async fn first_response(
        &self,
        request: &Request<'_>,
        response: &mut Response<'_>,
    ) -> Result<Option<FirstResponse>> {
        let jar = request.cookies();
        let before = self.visitor.session_cookie.as_ref().map(|cookie| cookie.expose().to_owned());
        let after = self.site.next_session_cookie(jar);
        let is_used = before != after || request::acting_user(request).is_some();
        let session = SessionCookies { before, after, is_used };
        let is_page =
            response.status() == Status::Ok && response.content_type() == Some(ContentType::HTML);
        let location = match OnRepeat::of(request).get() {
            Some(OnRepeat::RunAgain) => None,
            Some(OnRepeat::RedirectTo(url)) => Some(url.clone()),
            _ if is_page => self.redirect_to_copy(response, &session).await?,
            _ => response.headers().get_one("Location").map(String::from),
        };
        Ok(location.map(|location| FirstResponse {
            location,
            cookies: self.site.changed_cookies(jar),
            session,
        }))
    }

    /// The response stays a page if no copy can be kept, so that what it shows is not lost.
    async fn redirect_to_copy(
        &self,
        response: &mut Response<'_>,
        session: &SessionCookies,
    ) -> Result<Option<String>> {
        let html = response.body_mut().to_string().await.map_err(Error::internal)?;
        let id = self.repeats.keep_result_page(&html, session, &self.visitor).await;
        let Ok(Some(id)) = id else {
            response.set_sized_body(html.len(), Cursor::new(html));
            return id;
        };
        let url = self.site.url.with_query("/account/result", &[("page", &id)]);
        *response = Response::build()
            .status(Status::SeeOther)
            .raw_header("Location", url.clone())
            .finalize();
        Ok(Some(url))
    }

    async fn end(&self, lock: &Lock, first: Option<FirstResponse>) -> Result<()> {
        match first {
            Some(first) => self.repeats.remember(lock, &first, &self.visitor).await,
            None => self.repeats.release(lock).await,
        }
    }
}
