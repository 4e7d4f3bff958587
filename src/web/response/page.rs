//! The responses that a browser gets: a page or a redirect.

use std::sync::{Arc, OnceLock};

use rocket::http::{ContentType, Method, Status};
use rocket::response::{self, Responder};
use rocket::{Request, Response};
use serde_json::{Value, json};

use super::problem;
use crate::domain::messaging::DEFAULT_LANG;
use crate::domain::{Error, ErrorCode, Result};
use crate::flow::account::Registrations;
use crate::render::Renderer;
use crate::support::Secret;
use crate::web::context::{self, Site, managed};
use crate::web::request::{self, Params};

pub enum PageResponse {
    Page {
        template: &'static str,
        variables: Value,
        problem: Option<Error>,
    },
    /// A 303 redirect to an absolute URL.
    Redirect(String),
    /// A response that says what a repeat of its request gets. If these are nested, the outermost counts.
    WithRepeat(Box<PageResponse>, OnRepeat),
}

/// What a request gets when the same browser sends it again.
#[derive(Clone)]
pub enum OnRepeat {
    SameResponse,
    /// The route runs again, because the first response was a passing failure or works only once.
    RunAgain,
    /// A redirect to this URL, which gives the app a token of its own.
    RedirectTo(String),
}

impl OnRepeat {
    /// Returns what the request's response has chosen, if it has chosen anything.
    pub(super) fn of<'r>(request: &'r Request<'_>) -> &'r OnceLock<Self> {
        request.local_cache(OnceLock::new)
    }
}

/// Returns whether the user can correct this error on the form that they just sent.
pub fn is_correctable(error: &Error) -> bool {
    use ErrorCode::*;
    matches!(
        error.code(),
        EmailTaken
            | InvalidCredentials
            | InvalidRequest
            | LastFactor
            | LastSignInMethod
            | PasskeyFailed
            | PolicyFailed
            | UnknownDeviceCode
            | UnknownPasskey
            | RateLimited
            | WrongCode
            | WrongPassword
    )
}

impl PageResponse {
    pub fn page(template: &'static str, variables: Value) -> Self {
        Self::Page { template, variables, problem: None }
    }

    pub fn on_repeat(self, on_repeat: OnRepeat) -> Self {
        Self::WithRepeat(self.into(), on_repeat)
    }

    pub fn location_mut(&mut self) -> Option<&mut String> {
        match self {
            Self::Page { .. } => None,
            Self::Redirect(url) => Some(url),
            Self::WithRepeat(response, _) => response.location_mut(),
        }
    }

    /// Returns the page with new recovery codes. Only their hashes are stored, so no other page shows them.
    pub fn recovery_codes(codes: &[Secret], onward: &str) -> Self {
        let codes: Vec<&str> = codes.iter().map(Secret::expose).collect();
        Self::page("recovery_codes", json!({ "codes": codes, "onward": onward }))
    }

    /// Shows the error on this page if the user can correct it there. Otherwise returns the error.
    pub fn with_problem(self, error: Error) -> Result<Self> {
        if is_correctable(&error) { self.with_refusal(error) } else { Err(error) }
    }

    /// Shows a server-side failure on this page, whose form can be sent again once it has passed.
    pub fn with_outage(self, error: Error) -> Self {
        tracing::error!(cause = error.to_string(), "a request failed");
        match self {
            Self::Page { template, variables, .. } => {
                Self::Page { template, variables, problem: Some(error) }
            }
            other => other,
        }
    }

    /// Shows the error on this page, unless it is a server-side failure, which is returned instead.
    pub fn with_refusal(self, error: Error) -> Result<Self> {
        match self {
            Self::Page { template, variables, .. }
                if !matches!(error, Error::Unavailable(_) | Error::Internal(_)) =>
            {
                Ok(Self::Page { template, variables, problem: Some(error) })
            }
            _ => Err(error),
        }
    }
}

/// Renders the template, after adding the variables that every page has.
fn render(
    request: &Request<'_>,
    template: &str,
    mut variables: Value,
    problem: Option<&Error>,
) -> Result<String> {
    let site = managed::<Site>(request)?;
    variables["lang"] = json!(request::locale(request)?.unwrap_or(DEFAULT_LANG));
    variables["base"] = json!(site.url.path());
    variables["offers"] = json!(site.offers);
    variables["offers"]["register"] =
        json!(managed::<Arc<Registrations>>(request)?.takes_registrations());
    variables["not_saved"] =
        json!(request.method() == Method::Get && Params::of_query(request).has(request::NOT_SAVED));
    variables["form_token"] = json!(request::form_token(request)?);
    variables["problem"] =
        json!(problem.map(|error| problem::describe(error, request)).transpose()?);
    let template = format!("pages/{template}.html");
    managed::<Arc<Renderer>>(request)?.render(&template, &variables).map_err(Error::Internal)
}

impl<'r> Responder<'r, 'static> for PageResponse {
    fn respond_to(self, request: &'r Request<'_>) -> response::Result<'static> {
        let (template, variables, problem) = match self {
            Self::Redirect(url) => {
                return Response::build().status(Status::SeeOther).raw_header("Location", url).ok();
            }
            Self::WithRepeat(response, on_repeat) => {
                OnRepeat::of(request).get_or_init(|| on_repeat);
                return response.respond_to(request);
            }
            Self::Page { template, variables, problem } => (template, variables, problem),
        };
        let html = render(request, template, variables, problem.as_ref());
        let html = html.map_err(|error| context::pass_to_catcher(request, error))?;
        let mut response = (ContentType::HTML, html).respond_to(request)?;
        if let Some(error) = &problem {
            problem::set_status(&mut response, error);
        }
        Ok(response)
    }
}
