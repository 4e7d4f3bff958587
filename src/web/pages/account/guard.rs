use std::sync::Arc;

use crate::domain::{Result, Visitor};
use crate::flow::account::{AccountMerges, Accounts};
use crate::flow::apps::Apps;
use crate::flow::oauth::Consents;
use crate::flow::{NewCookie, Sessions, SignedIn};
use crate::upstream::ProviderRegistry;
use crate::web::context::{Site, managed};
use crate::web::request;
use crate::web::request::request_guard;
use crate::web::response::Redirector;

/// The guard of an account page: a signed-in user, and what every such page needs.
pub(super) struct AccountPage<'r> {
    pub me: SignedIn,
    pub visitor: Visitor,
    pub accounts: &'r Accounts,
    pub merges: &'r AccountMerges,
    pub consents: &'r Consents,
    pub sessions: &'r Sessions,
    pub apps: &'r Apps,
    pub providers: &'r ProviderRegistry,
    pub site: &'r Site,
    pub redirector: Redirector<'r>,
}

request_guard!(AccountPage<'r>, |request| Ok(AccountPage {
    me: request::signed_in(request).await?,
    visitor: request::visitor(request)?,
    accounts: managed::<Arc<Accounts>>(request)?,
    merges: managed::<Arc<AccountMerges>>(request)?,
    consents: managed::<Arc<Consents>>(request)?,
    sessions: managed(request)?,
    apps: managed(request)?,
    providers: managed(request)?,
    site: managed(request)?,
    redirector: Redirector::of(request)?,
}));

impl AccountPage<'_> {
    /// Requires a recent sign-in. It is also checked before a form is shown, so that nobody fills
    /// in a form that would be refused.
    pub fn require_fresh(&self) -> Result<()> {
        self.sessions.require_fresh(&self.me)
    }

    pub fn url_with(&self, notice: &str) -> String {
        self.site.url.with_query("/account", &[("notice", notice)])
    }

    /// Sets the session cookie after a change that has replaced the browser's session.
    pub fn set_new_cookie(&self, change: Result<NewCookie>) -> Result<()> {
        change.map(|cookie| self.redirector.set_session_cookie(&cookie))
    }
}
