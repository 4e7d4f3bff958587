//! An [`Error`] as a response, in the format of its route group.

use rocket::http::{ContentType, Method, Status};
use rocket::response::{self, Responder};
use rocket::serde::json::Json;
use rocket::{Request, catch};
use serde::Serialize;
use serde_json::json;
use utoipa::ToSchema;

use super::page::{OnRepeat, PageResponse};
use super::problem::{describe, set_status};
use crate::domain::oauth::OAuthErrorCode;
use crate::domain::signin::Destination;
use crate::domain::{Error, ErrorCode, Result};
use crate::flow::signin::attempts::SignInRequest;
use crate::web::context::{ErrorFormat, RouteGroup, RouteTable, Site, guard_error, managed, trace};
use crate::web::request::{self, guard};

/// Logs server-side failures with their cause. A client's mistakes are not logged.
pub fn log(error: &Error) {
    if let Error::Conflict(_) | Error::Unavailable(_) | Error::Internal(_) = error {
        tracing::error!(cause = error.to_string(), "a request failed");
    }
}

#[catch(default)]
pub fn catch(status: Status, request: &Request<'_>) -> Error {
    let guard_error = guard_error(request).take().or_else(|| guard::check_size(request).err());
    guard_error.unwrap_or_else(|| match status.code {
        404 | 422 => ErrorCode::NotFound.into(),
        400..500 => ErrorCode::InvalidRequest.into(),
        _ => Error::Internal(anyhow::anyhow!("a route ended with {status}")),
    })
}

/// Builds an OAuth error response (RFC 6749 §5.2).
fn to_oauth_client(error: &Error, request: &Request<'_>) -> response::Result<'static> {
    let (error_code, why) = OAuthErrorCode::of(error);
    let body = OAuthError {
        error: <&str>::from(error_code).to_owned(),
        error_description: why.to_owned(),
        authorize_url: if let Error::NeedsBrowser { url } = error {
            Some(url.clone())
        } else {
            None
        },
    };
    let mut response = Json(body).respond_to(request)?;
    set_status(&mut response, error);
    if error.code() == ErrorCode::NotFound {
        response.set_status(Status::MethodNotAllowed);
        response.set_raw_header("Allow", RouteTable::allowed_methods(request).join(", "));
    }
    if error_code == OAuthErrorCode::InvalidClient && request.headers().contains("Authorization") {
        response.set_raw_header("WWW-Authenticate", "Basic realm=\"Braid\"");
    }
    Ok(response)
}

/// Redirects to the login page, which returns to the requested page afterwards. If the route has no
/// GET page, it returns to the account page.
fn sign_in_first(request: &Request<'_>, reauthenticate: bool) -> Result<PageResponse> {
    let url = &managed::<Site>(request)?.url;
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
    Ok(PageResponse::Redirect(
        url.with_query(
            "/login",
            &request::ReturnTo(SignInRequest {
                destination,
                reauthenticate,
                ..SignInRequest::default()
            })
            .pairs(),
        ),
    ))
}

impl<'r> Responder<'r, 'static> for Error {
    fn respond_to(self, request: &'r Request<'_>) -> response::Result<'static> {
        trace::of(request).span.in_scope(|| log(&self));
        let unwired = |_| Status::InternalServerError;
        let format = RouteGroup::of(request).error_format();
        if format == ErrorFormat::OAuth {
            return to_oauth_client(&self, request);
        }
        if format == ErrorFormat::ProblemDetails {
            let problem = json!(describe(&self, request).map_err(unwired)?).to_string();
            let mut response =
                (ContentType::new("application", "problem+json"), problem).respond_to(request)?;
            set_status(&mut response, &self);
            return Ok(response);
        }
        let response = match self.code() {
            ErrorCode::Unauthenticated => sign_in_first(request, false).map_err(unwired)?,
            ErrorCode::FreshSignInRequired => sign_in_first(request, true).map_err(unwired)?,
            _ => PageResponse::Page {
                template: "error",
                variables: json!({ "request_id": trace::of(request).id }),
                problem: Some(self),
            },
        };
        response.on_repeat(OnRepeat::RunAgain).respond_to(request)
    }
}

/// An OAuth error response (RFC 6749 §5.2).
#[serde_with::skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct OAuthError {
    error: String,
    error_description: String,
    /// The page that the user must open. Present only if `error` is `interaction_required`.
    authorize_url: Option<String>,
}
