//! Sends a browser on: to a provider, a step, the login page, or its destination with a token.

use rocket::Request;
use rocket::http::CookieJar;
use serde_json::{Value, json};
use url::Url;

use super::answer::Answer;
use super::{Site, errors, part};
use crate::domain::{AppReturn, Code, Delivery, Destination, Error, Result};
use crate::flow::apps::Apps;
use crate::flow::session::{Sessions, SignedIn};
use crate::flow::signin::{Finished, Halt, Progress, StepPage};
use crate::flow::tokens::Tokens;

/// The failures that the login page explains.
pub const LOGIN_FAILURES: [Code; 10] = [
    Code::AccessDenied,
    Code::AccountExists,
    Code::EmailRequired,
    Code::Expired,
    Code::ExternalLoginFailed,
    Code::LinkFailed,
    Code::LockedOut,
    Code::ServerError,
    Code::SignupClosed,
    Code::WrongAccount,
];

pub struct Handoff<'r> {
    pub site: &'r Site,
    pub apps: &'r Apps,
    tokens: &'r Tokens,
    sessions: &'r Sessions,
    jar: &'r CookieJar<'r>,
}

super::guards::request_guard!(Handoff<'r>, |request| Handoff::of(request));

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
        };
        self.site.url.with_query(route, &query)
    }

    pub fn keep_session(&self, finished: &Finished) {
        if let Some(cookie) = &finished.trust_cookie {
            self.site.set_trust_cookie(self.jar, cookie);
        }
        if let Some(cookie) = &finished.cookie {
            let remember = finished.signed_in.session.authentication.remember;
            self.site.set_session_cookie(
                self.jar,
                cookie,
                remember.then_some(self.sessions.limits.absolute),
            );
        }
    }

    pub fn to_login(&self, destination: &Destination, failure: Option<Code>) -> Answer {
        let mut query: Vec<_> = failure.map(|code| ("error", code.as_str())).into_iter().collect();
        query.extend(destination.query());
        Answer::Redirect(self.site.url.with_query("/login", &query))
    }

    pub fn to_step_up(&self, destination: &Destination) -> Answer {
        Answer::Redirect(self.site.url.with_query("/login/second-factor", &destination.query()))
    }

    /// A URL that takes a signed-in browser to the destination.
    pub fn link_to(&self, destination: &Destination) -> String {
        match destination {
            Destination::Home => self.site.url.to("/"),
            Destination::Url(url) => url.clone(),
            Destination::App(_) => self.site.url.with_query("/account/token", &destination.query()),
        }
    }

    pub async fn deliver(&self, signed_in: &SignedIn, to: &AppReturn) -> Result<Answer> {
        let token = match self.tokens.issue(signed_in, self.apps.recipient(to)?).await {
            Err(Error::Refused(Code::SecondFactorRequired)) => {
                return Ok(self.to_step_up(&Destination::App(to.clone())));
            }
            token => token?,
        };
        let parcel = self.parcel(to, ("token", token.jwt.expose()))?;
        Ok(match parcel.fields {
            Value::Null => Answer::Redirect(parcel.url),
            _ => Answer::page("form_post", json!({ "parcel": parcel })),
        })
    }

    /// The way to give up and go back to the app, for a page to show.
    pub fn way_back(&self, destination: &Destination) -> Result<Option<Parcel>> {
        match destination {
            Destination::App(to) => {
                self.parcel(to, ("error", Code::AccessDenied.as_str())).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn parcel(&self, to: &AppReturn, content: (&str, &str)) -> Result<Parcel> {
        let app = self.apps.recipient(to)?;
        let pairs = [content].into_iter().chain(to.state.as_deref().map(|state| ("state", state)));
        let mut url = Url::parse(&to.redirect_uri).map_err(Error::internal)?;
        let mut fields = Value::Null;
        match app.delivery {
            Delivery::Query => drop(url.query_pairs_mut().extend_pairs(pairs)),
            Delivery::Fragment => {
                let mut fragment = url::form_urlencoded::Serializer::new(String::new());
                url.set_fragment(Some(&fragment.extend_pairs(pairs).finish()));
            }
            Delivery::FormPost => fields = pairs.collect(),
            Delivery::None => return Err(Code::TokenNotAllowed.into()),
        }
        Ok(Parcel { app: app.name.clone(), url: url.into(), fields })
    }
}

/// Values for an app, packed as its `delivery` asks: in `url`, or in `fields` to post there.
#[derive(serde::Serialize)]
pub struct Parcel {
    app: String,
    url: String,
    fields: Value,
}
