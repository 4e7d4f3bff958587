//! Problem details (RFC 9457), and the status and headers that go with an error.

use std::sync::Arc;

use rocket::http::Status;
use rocket::{Request, Response};
use serde_json::{Value, json};

use crate::domain::messaging::DEFAULT_LANG;
use crate::domain::oauth::Fault;
use crate::domain::{Error, FieldError, Result};
use crate::render::Renderer;
use crate::web::context::{part, status_of, trace};
use crate::web::request;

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
