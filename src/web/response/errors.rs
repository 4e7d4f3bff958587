//! An [`Error`] as an answer: a problem document (RFC 9457) or an OAuth error for programs,
//! a page for people.

use std::sync::{Arc, Mutex, PoisonError};

use rocket::http::{ContentType, Method, Status};
use rocket::response::Responder;
use rocket::{Request, Response, catch, response};
use serde_json::{Value, json};

use super::answer::Answer;
use crate::domain::messaging::DEFAULT_LANG;
use crate::domain::oauth::Fault;
use crate::domain::signin::Destination;
use crate::domain::{Code, Error, FieldError, Result};
use crate::flow::signin::Start;
use crate::render::Renderer;
use crate::web::request::guard;
use crate::web::server::{Reader, reader_of, trace};
use crate::web::{Site, part, request};

fn status_of(code: Code) -> Status {
    match code {
        Code::InvalidCredentials | Code::Unauthenticated | Code::WrongPassword => {
            Status::Unauthorized
        }
        Code::AccessDenied
        | Code::Forbidden
        | Code::ForbiddenOrigin
        | Code::FormOfAnotherUser
        | Code::FreshSignInRequired
        | Code::InvalidFormToken
        | Code::LockedOut
        | Code::MergeNeedsAdmin
        | Code::NotAdmin
        | Code::NotAllowed
        | Code::PolicyFailed
        | Code::SecondFactorRequired
        | Code::SignupClosed
        | Code::SignupDenied
        | Code::TokenNotAllowed => Status::Forbidden,
        Code::MailOff | Code::NotFound | Code::PasswordsOff | Code::UnknownProvider => {
            Status::NotFound
        }
        Code::AccountExists
        | Code::AlreadyLinked
        | Code::AppInSettings
        | Code::EmailTaken
        | Code::LastAdmin
        | Code::LastFactor
        | Code::LastWayIn
        | Code::LinkFailed
        | Code::MergeDisabled
        | Code::MergeUnconfirmed
        | Code::MergedAway
        | Code::NoMailbox
        | Code::SameAccount
        | Code::UndoLeavesNoWayIn
        | Code::UndoLosesFactor
        | Code::UndoNotPossible
        | Code::UnprovenName => Status::Conflict,
        Code::LinkExpired => Status::Gone,
        Code::BodyTooLarge => Status::PayloadTooLarge,
        Code::UrlTooLong => Status::UriTooLong,
        Code::JsonRequired => Status::UnsupportedMediaType,
        Code::RateLimited => Status::TooManyRequests,
        Code::ServerError => Status::InternalServerError,
        Code::ExternalLoginFailed => Status::BadGateway,
        Code::Unavailable => Status::ServiceUnavailable,
        _ => Status::BadRequest,
    }
}

/// Faults of ours are logged with their cause; a visitor's mistakes are not.
pub fn log(error: &Error) {
    if let Error::Unavailable(_) | Error::Internal(_) = error {
        tracing::error!(cause = error.to_string(), "a request failed");
    }
}

#[derive(Default)]
struct Handed(Mutex<Option<Error>>);

fn handed<'r>(request: &'r Request<'_>) -> std::sync::MutexGuard<'r, Option<Error>> {
    request.local_cache(Handed::default).0.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A guard can fail only with a status, so it leaves its error with the request.
pub fn hand_to_catcher(request: &Request<'_>, error: Error) -> Status {
    let status = status_of(error.code());
    *handed(request) = Some(error);
    status
}

#[catch(default)]
pub fn catch(status: Status, request: &Request<'_>) -> Error {
    let handed = handed(request).take().or_else(|| guard::check_size(request).err());
    handed.unwrap_or_else(|| match status.code {
        404 | 422 => Code::NotFound.into(),
        400..500 => Code::InvalidRequest.into(),
        _ => Error::Internal(anyhow::anyhow!("a route ended with {status}")),
    })
}

/// The problem document, in the visitor's language.
pub fn describe(error: &Error, request: &Request<'_>) -> Result<Value> {
    let messages = &part::<Arc<Renderer>>(request)?.messages;
    let language = request::locale(request)?.unwrap_or(DEFAULT_LANG);
    let (code, status) = (error.code().as_str(), status_of(error.code()));
    let mut problem = json!({
        "type": "about:blank",
        "title": status.reason_lossy(),
        "status": status.code,
        "code": code,
        "detail": messages.plain(language, &format!("error-{code}")),
    });
    if let Error::Invalid(fields) = error {
        let describe = |field: &FieldError| {
            json!({
                "field": field.field,
                "code": field.code,
                "detail": messages.for_field(language, field),
            })
        };
        problem["errors"] = fields.iter().map(describe).collect();
    }
    if let Error::Denied(_, message) = error {
        problem["detail"] = json!(message);
    }
    if let Error::NeedsProvider(provider) = error {
        problem["provider"] = json!(provider);
    }
    if let Error::Protocol(_, why) = error {
        problem["reason"] = json!(why);
    }
    if let Some(seconds) = seconds_to_wait(error) {
        problem["retryAfter"] = json!(seconds);
    }
    // Only where the log has more to say, so that like requests get like answers.
    if status.class().is_server_error() {
        problem["requestId"] = json!(trace::of(request).id);
    }
    Ok(problem)
}

fn seconds_to_wait(error: &Error) -> Option<u64> {
    let Error::Limited { retry_after, .. } = error else { return None };
    retry_after.as_millis().div_ceil(1000).try_into().ok()
}

pub fn set_status(response: &mut Response<'_>, error: &Error) {
    response.set_status(status_of(error.code()));
    if let Some(seconds) = seconds_to_wait(error) {
        response.set_raw_header("Retry-After", seconds.to_string());
    }
    match error {
        Error::Protocol(fault @ (Fault::InvalidToken | Fault::InsufficientScope), why) => {
            let name: &str = fault.into();
            response.set_raw_header(
                "WWW-Authenticate",
                format!("Bearer error=\"{name}\", error_description=\"{why}\""),
            );
        }
        Error::Refused(_) if response.status() == Status::Unauthorized => {
            response.set_raw_header("WWW-Authenticate", "Bearer");
        }
        _ => {}
    }
}

/// RFC 6749 §5.2.
fn to_oauth_client(error: &Error, request: &Request<'_>) -> response::Result<'static> {
    let (fault, why) = Fault::of(error);
    let mut body = json!({ "error": <&str>::from(fault), "error_description": why });
    if let Error::NeedsBrowser { url } = error {
        body["authorize_url"] = json!(url);
    }
    let mut response = (ContentType::JSON, body.to_string()).respond_to(request)?;
    set_status(&mut response, error);
    if error.code() == Code::NotFound {
        response.set_status(Status::MethodNotAllowed);
        let is_userinfo = request.uri().path().ends_with("userinfo");
        response.set_raw_header("Allow", if is_userinfo { "GET, POST" } else { "POST" });
    }
    if fault == Fault::InvalidClient && request.headers().contains("Authorization") {
        response.set_raw_header("WWW-Authenticate", "Basic realm=\"Braid\"");
    }
    Ok(response)
}

/// To the login page and then back here, or to the account page from a route that has no page.
fn sign_in_first(request: &Request<'_>, afresh: bool) -> Result<Answer> {
    let url = &part::<Site>(request)?.url;
    let has_page = |asked: &rocket::Route| {
        request
            .rocket()
            .routes()
            .any(|route| route.method == Method::Get && route.uri.path() == asked.uri.path())
    };
    let comes_back = request.route().is_some_and(has_page) && request.uri() != "/account";
    let destination = if comes_back {
        Destination::Url(url.to(&request.uri().to_string()))
    } else {
        Destination::Home
    };
    Ok(Answer::Redirect(url.with_query(
        "/login",
        &request::Heading(Start { destination, afresh, ..Start::default() }).pairs(),
    )))
}

impl<'r> Responder<'r, 'static> for Error {
    fn respond_to(self, request: &'r Request<'_>) -> response::Result<'static> {
        trace::of(request).span.in_scope(|| log(&self));
        let unwired = |_| Status::InternalServerError;
        let reader = reader_of(request.uri().path().as_str());
        if reader == Reader::OAuthClient {
            return to_oauth_client(&self, request);
        }
        if reader == Reader::Program {
            let problem = describe(&self, request).map_err(unwired)?.to_string();
            let mut response =
                (ContentType::new("application", "problem+json"), problem).respond_to(request)?;
            set_status(&mut response, &self);
            return Ok(response);
        }
        let answer = match self.code() {
            Code::Unauthenticated => sign_in_first(request, false).map_err(unwired)?,
            Code::FreshSignInRequired => sign_in_first(request, true).map_err(unwired)?,
            _ => Answer::Page {
                template: "error",
                variables: json!({ "request_id": trace::of(request).id }),
                problem: Some(self),
            },
        };
        answer.respond_to(request)
    }
}
