use std::sync::Arc;

use derive_new::new;

use super::progress::{Progress, Start};
use super::state::Attempts;
use super::tickets::Tickets;
use crate::crypto::Sealer;
use crate::domain::connection::Arrival;
use crate::domain::signin::linking::Policy;
use crate::domain::signin::{
    AccountAt, Attempt, Channel, Destination, Evidence, Method, Purpose, Subject, attempt,
};
use crate::domain::user::{Address, Email, FactorPolicy};
use crate::domain::{Result, Visitor};
use crate::flow::apps::Apps;
use crate::flow::limits::{Costly, Limits};
use crate::flow::messaging::{Hooks, Post};
use crate::flow::second_factors::Factors;
use crate::flow::sessions::Sessions;
use crate::flow::users::{Merges, Users, Ways};
use crate::store::sql::engine::Store;
use crate::store::state::SharedState;
use crate::upstream::Providers;

/// Runs attempts: starts one, asks the pure rules what it needs, and finishes it.
#[derive(new)]
pub struct SignIn {
    pub(super) store: Store,
    pub(super) state: SharedState,
    pub(super) sealer: Arc<Sealer>,
    pub(super) attempts: Attempts,
    pub(super) tickets: Tickets,
    pub(super) providers: Providers,
    pub(super) sessions: Sessions,
    pub(super) factors: Factors,
    pub(super) hooks: Hooks,
    pub(super) merges: Merges,
    pub(super) apps: Apps,
    pub(super) post: Post,
    pub(super) factor_policy: Arc<FactorPolicy>,
    pub(super) limits: Limits,
    pub(super) policy: Policy,
    pub(super) ways: Ways,
    pub(super) users: Users,
    pub(super) first_admin: Option<Email>,
}

impl SignIn {
    /// Before anything that a stranger can have kept.
    pub(in crate::flow) async fn throttle(&self, visitor: &Visitor) -> Result<()> {
        self.limits.throttle(Costly::SignIn, &visitor.client).await
    }

    pub(in crate::flow) async fn new_attempt(
        &self,
        purpose: Purpose,
        destination: Destination,
        visitor: &Visitor,
    ) -> Result<Attempt<()>> {
        let now = self.store.now();
        let since =
            if let Purpose::StepUp { signed_in_at, .. } = purpose { signed_in_at } else { now };
        Ok(Attempt {
            id: self.tickets.issue(&destination, since, &visitor.client).await?,
            browser: Some(visitor.browser.mark.clone()),
            channel: Channel::Browser,
            requires_factor: self.apps.requires_factor(&destination).await?,
            purpose,
            destination,
            subject: (),
            evidence: Evidence::default(),
            code: None,
            remember: true,
            locale: visitor.locale.clone(),
            expires: now + attempt::LIFETIME,
        })
    }

    /// Signing in afresh keeps the choice of `remember` that the session has.
    pub(in crate::flow) async fn begin(
        &self,
        start: Start,
        remember: bool,
        visitor: &Visitor,
    ) -> Result<Attempt<()>> {
        self.throttle(visitor).await?;

        let cookie = visitor.session_cookie.as_ref().filter(|_| start.afresh);
        let mut attempt = self.new_attempt(Purpose::SignIn, start.destination, visitor).await?;
        attempt.remember = remember;
        if let Some(app) = start.app {
            attempt.requires_factor |=
                self.apps.find(&app).await?.is_some_and(|app| app.requires_factor);
            attempt.channel = Channel::Api { app };
        }
        if let Some(me) = self.sessions.by_cookie(cookie).await? {
            attempt.purpose = Purpose::Afresh(me.user.key);
            attempt.remember = me.session.authentication.remember;
        }
        Ok(attempt)
    }

    /// For someone who has just shown, by a link, that they hold this account.
    pub async fn enter_account(
        &self,
        account: AccountAt,
        method: Method,
        destination: Destination,
        visitor: &Visitor,
    ) -> Result<Progress> {
        let mut attempt = self.new_attempt(Purpose::SignIn, destination, visitor).await?;
        attempt.evidence.add_method(method);
        self.advance(attempt.with_subject(Subject::Account(account)).into(), visitor).await
    }

    /// For someone who has just shown, by a link, no more than that they hold this mailbox.
    pub(in crate::flow) async fn enter_by_mailbox(
        &self,
        email: Email,
        destination: Destination,
        visitor: &Visitor,
    ) -> Result<Progress> {
        let mut attempt = self.new_attempt(Purpose::SignIn, destination, visitor).await?;
        attempt.evidence.add_method(Method::Mail);
        let subject = Subject::Email(Arrival::by_mail(Some(Address::verified(email))));
        self.advance(attempt.with_subject(subject).into(), visitor).await
    }

    /// Where the attempt or round trip with this id was heading, even if it is long gone.
    pub async fn destination_of(&self, ticket: &str) -> Destination {
        self.tickets.read(ticket).await.map(|ticket| ticket.destination).unwrap_or_default()
    }
}
