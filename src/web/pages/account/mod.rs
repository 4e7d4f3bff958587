//! The account page and the forms behind it. Without a session, or without a fresh one where that is
//! needed, each leads to the login page and back.

mod apps;
mod emails;
mod merges;
mod overview;
mod profile;
mod second_factors;
mod sessions;
mod signin_methods;

use rocket::Route;

use crate::domain::{Result, Visitor};
use crate::flow::account::Accounts;
use crate::flow::oauth::OAuth;
use crate::flow::{NewCookie, SignedIn};
use crate::upstream::Providers;
use crate::web::request::request_guard;
use crate::web::response::{Answer, Handoff};
use crate::web::{Site, part, request};

const NOTICES: [&str; 12] = [
    "app_removed",
    "browser_forgotten",
    "disconnected",
    "email_confirmed",
    "email_removed",
    "email_sent",
    "factor_added",
    "factor_removed",
    "password_removed",
    "password_set",
    "saved",
    "session_ended",
];

pub fn routes() -> Vec<Route> {
    [
        emails::routes(),
        apps::routes(),
        second_factors::routes(),
        merges::routes(),
        signin_methods::routes(),
        overview::routes(),
        profile::routes(),
        sessions::routes(),
    ]
    .concat()
}

/// A signed-in person on one of their own pages.
struct Own<'r> {
    me: SignedIn,
    visitor: Visitor,
    accounts: &'r Accounts,
    oauth: &'r OAuth,
    providers: &'r Providers,
    site: &'r Site,
    handoff: Handoff<'r>,
}

request_guard!(Own<'r>, |request| Ok(Own {
    me: request::signed_in(request).await?,
    visitor: request::visitor(request)?,
    accounts: part(request)?,
    oauth: part(request)?,
    providers: part(request)?,
    site: part(request)?,
    handoff: Handoff::of(request)?,
}));

impl Own<'_> {
    /// Asked before a form is shown too, so that nobody fills one in for nothing.
    fn require_fresh(&self) -> Result<()> {
        self.accounts.sessions.require_fresh(&self.me)
    }

    fn url_with(&self, notice: &str) -> String {
        self.site.url.with_query("/account", &[("notice", notice)])
    }

    /// For a change that has replaced the browser's session.
    fn keep_cookie(&self, change: Result<NewCookie>) -> Result<()> {
        change.map(|cookie| self.handoff.set_session_cookie(&cookie))
    }

    /// Back to the account page, with a notice or with the problem.
    async fn after_button(&self, change: Result<()>, notice: &str) -> Result<Answer> {
        match change {
            Ok(()) => Ok(Answer::Redirect(self.url_with(notice))),
            Err(error) => overview::page(self, None).await?.with_problem(error),
        }
    }
}
