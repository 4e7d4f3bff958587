use std::sync::Arc;

use crate::domain::{Result, Visitor};
use crate::flow::account::{AccountMerges, Accounts};
use crate::flow::apps::Apps;
use crate::flow::oauth::Consents;
use crate::flow::{NewCookie, Sessions, SignedIn};
use crate::upstream::Providers;
use crate::web::context::{Site, part};
use crate::web::request;
use crate::web::request::request_guard;
use crate::web::response::Handoff;

/// A signed-in person on one of their own pages.
pub(super) struct Own<'r> {
    pub me: SignedIn,
    pub visitor: Visitor,
    pub accounts: &'r Accounts,
    pub merges: &'r AccountMerges,
    pub consents: &'r Consents,
    pub sessions: &'r Sessions,
    pub apps: &'r Apps,
    pub providers: &'r Providers,
    pub site: &'r Site,
    pub handoff: Handoff<'r>,
}

request_guard!(Own<'r>, |request| Ok(Own {
    me: request::signed_in(request).await?,
    visitor: request::visitor(request)?,
    accounts: part::<Arc<Accounts>>(request)?,
    merges: part::<Arc<AccountMerges>>(request)?,
    consents: part::<Arc<Consents>>(request)?,
    sessions: part(request)?,
    apps: part(request)?,
    providers: part(request)?,
    site: part(request)?,
    handoff: Handoff::of(request)?,
}));

impl Own<'_> {
    /// Asked before a form is shown too, so that nobody fills one in for nothing.
    pub fn require_fresh(&self) -> Result<()> {
        self.sessions.require_fresh(&self.me)
    }

    pub fn url_with(&self, notice: &str) -> String {
        self.site.url.with_query("/account", &[("notice", notice)])
    }

    /// For a change that has replaced the browser's session.
    pub fn keep_cookie(&self, change: Result<NewCookie>) -> Result<()> {
        change.map(|cookie| self.handoff.set_session_cookie(&cookie))
    }
}
