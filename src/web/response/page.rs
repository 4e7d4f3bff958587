//! The responses that a browser gets: a page or a redirect.

use std::sync::Arc;

use rocket::http::{ContentType, Status};
use rocket::response::Responder;
use rocket::{Request, Response, response};
use serde_json::{Value, json};

use super::problem;
use crate::domain::messaging::DEFAULT_LANG;
use crate::domain::{Error, ErrorCode, Result};
use crate::flow::account::Registrations;
use crate::render::Renderer;
use crate::support::Secret;
use crate::web::context::{Site, managed};
use crate::web::{context, request};

pub enum PageResponse {
    Page {
        template: &'static str,
        variables: Value,
        problem: Option<Error>,
    },
    /// A 303 redirect to an absolute URL.
    Redirect(String),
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

    /// Returns the page with new recovery codes. This is the only time that they are shown.
    pub fn recovery_codes(codes: &[Secret], onward: &str) -> Self {
        let codes: Vec<&str> = codes.iter().map(Secret::expose).collect();
        Self::page("recovery_codes", json!({ "codes": codes, "onward": onward }))
    }

    /// Shows the error on this page if the user can correct it there. Otherwise returns the error.
    pub fn with_problem(self, error: Error) -> Result<Self> {
        if is_correctable(&error) { self.with_refusal(error) } else { Err(error) }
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
