//! Sends a browser on: to a provider, a step, the login page, or its destination with a token.

use rocket::Request;
use rocket::http::CookieJar;

use super::answer::Answer;
use super::app_response::Parcel;
use super::errors;
use crate::domain::oauth::{Fault, ReturnAddress};
use crate::domain::signin::{AppReturn, Destination};
use crate::domain::{Code, Error, Result};
use crate::flow::apps::Apps;
use crate::flow::signin::attempts::{Finished, Halt, Progress, StepPage};
use crate::flow::tokens::Tokens;
use crate::flow::{NewCookie, Sessions, SignedIn};
use crate::support::Secret;
use crate::web::context::{Site, part};
use crate::web::request::{Params, request_guard};

/// The failures that the login page explains.
pub const LOGIN_FAILURES: [Code; 13] = [
    Code::AccessDenied,
    Code::AccountExists,
    Code::EmailRequired,
    Code::Expired,
    Code::ExternalLoginFailed,
    Code::LinkFailed,
    Code::LockedOut,
    Code::MergeNeedsAdmin,
    Code::NotAllowed,
    Code::ServerError,
    Code::SignupClosed,
    Code::SignupDenied,
    Code::WrongAccount,
];

const MESSAGE: &str = "message";
const DENIED: (&str, &str) = ("error", "access_denied");

pub struct Handoff<'r> {
    pub site: &'r Site,
    apps: &'r Apps,
    tokens: &'r Tokens,
    sessions: &'r Sessions,
    jar: &'r CookieJar<'r>,
}

request_guard!(Handoff<'r>, |request| Handoff::of(request));

impl<'r> Handoff<'r> {
    pub fn of(request: &'r Request<'_>) -> Result<Self> {
        Ok(Self {
            site: part(request)?,
            apps: part(request)?,
            tokens: part(request)?,
            sessions: part(request)?,
            jar: request.cookies(),
        })
    }

    /// A sign-in that fails goes to the login page, which keeps its destination.
    pub async fn follow(
        &self,
        progress: std::result::Result<Progress, impl Into<Halt>>,
        destination: &Destination,
    ) -> Result<Answer> {
        let error = match progress.or_else(|halt| halt.into().settle()) {
            Ok(progress) => return self.go(progress).await,
            Err(error) => error,
        };
        errors::log(&error);
        if let Error::Denied(code, message) = &error {
            // Sealed, so that no link can put words on the page.
            let sealed =
                self.site.sealer.seal(MESSAGE, message.as_bytes()).map_err(Error::Internal)?;
            let query =
                [vec![("error", code.as_str()), (MESSAGE, &sealed)], destination.query()].concat();
            return Ok(Answer::Redirect(self.site.url.with_query("/login", &query)));
        }
        match error.code() {
            code if LOGIN_FAILURES.contains(&code) => Ok(self.to_login(destination, Some(code))),
            Code::Unavailable => Ok(self.to_login(destination, Some(Code::ServerError))),
            _ => Err(error),
        }
    }

    pub async fn go(&self, progress: Progress) -> Result<Answer> {
        match progress {
            Progress::ToProvider(url) => Ok(Answer::Redirect(url.into())),
            Progress::ToStep { page, attempt, failure } => {
                Ok(Answer::Redirect(self.step_url(page, &attempt, failure)))
            }
            Progress::Tried { report } => Ok(Answer::Redirect(
                self.site.url.with_query("/admin/trial", &[("report", &report)]),
            )),
            Progress::Held { destination, recovery_codes } => Ok(match recovery_codes.is_empty() {
                true => Answer::Redirect(self.link_to(&destination)),
                false => Answer::recovery_codes(&recovery_codes, &self.link_to(&destination)),
            }),
            Progress::Finished(finished) => {
                self.keep_session(&finished);
                match &finished.destination {
                    _ if !finished.recovery_codes.is_empty() => Ok(Answer::recovery_codes(
                        &finished.recovery_codes,
                        &self.link_to(&finished.destination),
                    )),
                    Destination::App(to) => self.deliver(&finished.signed_in, to).await,
                    other => Ok(Answer::Redirect(self.link_to(other))),
                }
            }
        }
    }

    pub fn step_url(&self, page: StepPage, attempt: &str, failure: Option<Code>) -> String {
        let mut query = vec![("attempt", attempt)];
        query.extend(failure.map(|code| ("error", code.as_str())));
        let route = match page {
            StepPage::AskEmail => "/link/email",
            StepPage::Offer => "/link/offer",
            StepPage::Prove => "/link/prove",
            StepPage::SecondFactor => "/login/second-factor",
            StepPage::Enrol => "/login/enrol",
            StepPage::Merge => "/account/merge",
        };
        self.site.url.with_query(route, &query)
    }

    pub fn keep_session(&self, finished: &Finished) {
        if let Some(cookie) = &finished.trust_cookie {
            self.site.set_trust_cookie(self.jar, cookie);
        }
        if let Some(cookie) = &finished.cookie {
            let remember = finished.signed_in.session.authentication.remember;
            self.set_session_cookie(&NewCookie { value: cookie.clone(), remember });
        }
    }

    pub fn set_session_cookie(&self, cookie: &NewCookie) {
        let lifetime = cookie.remember.then_some(self.sessions.max_age());
        self.site.set_session_cookie(self.jar, &cookie.value, lifetime);
    }

    pub fn to_login(&self, destination: &Destination, failure: Option<Code>) -> Answer {
        let mut query: Vec<_> = failure.map(|code| ("error", code.as_str())).into_iter().collect();
        query.extend(destination.query());
        Answer::Redirect(self.site.url.with_query("/login", &query))
    }

    /// What a hook said, if the query brings that to the login page.
    pub fn hook_message(&self, query: &Params) -> Result<Option<String>> {
        Ok(query
            .text(MESSAGE)?
            .and_then(|sealed| String::from_utf8(self.site.sealer.open(MESSAGE, sealed)?).ok()))
    }

    pub fn to_step_up(&self, destination: &Destination) -> Answer {
        Answer::Redirect(self.site.url.with_query("/login/second-factor", &destination.query()))
    }

    pub fn to_provider(&self, provider: &str, destination: &Destination) -> Answer {
        let route = format!("/api/auth/challenge/{provider}");
        Answer::Redirect(self.site.url.with_query(&route, &destination.query()))
    }

    /// A URL that takes a signed-in browser to the destination.
    pub fn link_to(&self, destination: &Destination) -> String {
        match destination {
            Destination::Home => self.site.url.to("/"),
            Destination::Url(url) => url.clone(),
            Destination::Authorize(pending) => {
                self.site.url.to(&format!("/connect/authorize?{}", pending.query()))
            }
            Destination::App(_) => self.site.url.with_query("/account/token", &destination.query()),
        }
    }

    pub async fn deliver(&self, signed_in: &SignedIn, to: &AppReturn) -> Result<Answer> {
        let (app, address) = self.apps.recipient(to).await?;
        match self.tokens.issue(signed_in, &app).await {
            Ok(issued) => Ok(Parcel::new(&address, &[("token", issued.token.expose())])?.into()),
            Err(Error::Refused(Code::SecondFactorRequired)) => {
                Ok(self.to_step_up(&Destination::App(to.clone())))
            }
            Err(Error::NeedsProvider(provider)) => {
                Ok(self.to_provider(&provider, &Destination::App(to.clone())))
            }
            Err(error) if error.code() == Code::PolicyFailed => {
                Ok(Parcel::new(&address, &[DENIED])?.into())
            }
            Err(other) => Err(other),
        }
    }

    /// The answer to an authorization request. `iss` tells an app with several providers which one
    /// is answering (RFC 9207).
    pub fn reply(&self, address: &ReturnAddress, code: Result<Secret>) -> Result<Answer> {
        let issuer = ("iss", &*self.site.url.to_string());
        let parcel = match &code {
            Ok(code) => Parcel::new(address, &[("code", code.expose()), issuer]),
            Err(error) => {
                errors::log(error);
                let (fault, why) = Fault::of(error);
                Parcel::new(address, &[("error", fault.into()), ("error_description", why), issuer])
            }
        };
        parcel.map(Answer::from)
    }

    /// The way to give up and go back to the app, for a page to show.
    pub async fn way_back(&self, destination: &Destination) -> Result<Option<Parcel>> {
        let parcel = match (destination, destination.authorization()) {
            (Destination::App(to), _) => Parcel::new(&self.apps.recipient(to).await?.1, &[DENIED]),
            (_, Some(request)) => Parcel::new(
                &self.apps.return_address(request).await?.1,
                &[DENIED, ("iss", &self.site.url.to_string())],
            ),
            _ => return Ok(None),
        };
        parcel.map(Some)
    }
}
