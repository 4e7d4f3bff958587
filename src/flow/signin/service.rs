use std::sync::Arc;

use url::Url;

use super::attempts::Attempts;
use super::tickets::Tickets;
use crate::crypto::Sealer;
use crate::domain::connection::Arrival;
use crate::domain::signin::linking::Policy;
use crate::domain::signin::{AccountAt, Attempt, Destination, Evidence, Method, Purpose, attempt};
use crate::domain::user::{Address, Email};
use crate::domain::{Code, Error, Result, Visitor};
use crate::flow::apps::Apps;
use crate::flow::limits::{Costly, Limits};
use crate::flow::messaging::{Hooks, Post};
use crate::flow::second_factors::Factors;
use crate::flow::sessions::{Sessions, SignedIn};
use crate::flow::users::{Merges, Passwords, Users, Ways};
use crate::store::sql::engine::Store;
use crate::store::state::SharedState;
use crate::support::Secret;
use crate::upstream::Providers;

pub struct SignIn {
    pub store: Store,
    pub state: SharedState,
    pub sealer: Arc<Sealer>,
    pub attempts: Attempts,
    pub tickets: Tickets,
    pub providers: Providers,
    pub sessions: Sessions,
    pub passwords: Passwords,
    pub factors: Factors,
    pub hooks: Hooks,
    pub merges: Merges,
    pub apps: Apps,
    pub post: Post,
    pub limits: Limits,
    pub policy: Policy,
    pub ways: Ways,
    pub users: Users,
    pub first_admin: Option<Email>,
}

/// How a sign-in is asked for, whichever way in is then used.
#[derive(Clone, Default)]
pub struct Start {
    pub destination: Destination,
    /// Only the user who is signed in already may finish it.
    pub afresh: bool,
    /// The app whose token a JSON request wants.
    pub app: Option<String>,
    /// An address to pass on to the provider.
    pub login_hint: Option<String>,
}

/// Where the person goes next.
pub enum Progress {
    ToProvider(Url),
    /// To a page of the attempt, perhaps with the reason why a round trip from there failed.
    ToStep {
        page: StepPage,
        attempt: String,
        failure: Option<Code>,
    },
    Finished(Box<Finished>),
    /// An admin's test of a provider is over.
    Tried {
        report: String,
    },
    /// A token exchange lacks nothing now. Its app finishes it, with the code from this destination.
    Held {
        destination: Destination,
        recovery_codes: Vec<Secret>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StepPage {
    AskEmail,
    Offer,
    Prove,
    SecondFactor,
    Enrol,
    Merge,
}

pub struct Finished {
    pub signed_in: SignedIn,
    /// Absent if the browser keeps the session that it has.
    pub cookie: Option<Secret>,
    pub destination: Destination,
    /// As in [`Start`].
    pub app: Option<String>,
    /// Present if the person chose to trust this browser.
    pub trust_cookie: Option<Secret>,
    /// To be shown once, after an enrolment.
    pub recovery_codes: Vec<Secret>,
}

impl Finished {
    pub(super) fn in_session(signed_in: SignedIn, destination: Destination) -> Self {
        let (cookie, app, trust_cookie, recovery_codes) = Default::default();
        Self { signed_in, destination, cookie, app, trust_cookie, recovery_codes }
    }
}

impl Progress {
    /// On to the destination, in the session that the browser has.
    pub(in crate::flow) fn carry_on(signed_in: SignedIn, destination: Destination) -> Self {
        Self::Finished(Finished::in_session(signed_in, destination).into())
    }
}

/// Why a step was not taken.
pub enum Halt {
    Failed(Error),
    /// The attempt is no longer at that step.
    Elsewhere(Progress),
}

pub type StepResult<T> = std::result::Result<T, Halt>;

impl Halt {
    /// For callers that go wherever the attempt is.
    pub fn settle(self) -> Result<Progress> {
        match self {
            Self::Failed(error) => Err(error),
            Self::Elsewhere(progress) => Ok(progress),
        }
    }
}

impl<E: Into<Error>> From<E> for Halt {
    fn from(error: E) -> Self {
        Self::Failed(error.into())
    }
}

impl SignIn {
    /// Before anything that a stranger can have kept.
    pub(super) async fn throttle(&self, visitor: &Visitor) -> Result<()> {
        self.limits.throttle(Costly::SignIn, &visitor.client).await
    }

    pub(super) async fn new_attempt(
        &self,
        purpose: Purpose,
        destination: Destination,
        visitor: &Visitor,
    ) -> Result<Attempt> {
        let now = self.store.now();
        let since =
            if let Purpose::StepUp { signed_in_at, .. } = purpose { signed_in_at } else { now };
        Ok(Attempt {
            id: self.tickets.issue(&destination, since, &visitor.client).await?,
            browser: Some(visitor.browser.mark.clone()),
            app: None,
            requires_factor: self.apps.requires_factor(&destination).await?,
            purpose,
            destination,
            arrival: None,
            provider_tokens: None,
            continues: None,
            evidence: Evidence::default(),
            code: None,
            remember: true,
            locale: visitor.locale.clone(),
            expires: now + attempt::LIFETIME,
        })
    }

    /// Signing in afresh keeps the choice of `remember` that the session has.
    pub(super) async fn begin(
        &self,
        start: Start,
        remember: bool,
        visitor: &Visitor,
    ) -> Result<Attempt> {
        self.throttle(visitor).await?;

        let cookie = visitor.session_cookie.as_ref().filter(|_| start.afresh);
        let mut attempt = self.new_attempt(Purpose::SignIn, start.destination, visitor).await?;
        attempt.remember = remember;
        if let Some(app) = start.app {
            attempt.requires_factor |=
                self.apps.find(&app).await?.is_some_and(|app| app.requires_factor);
            attempt.app = Some(app);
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
        attempt.evidence.add_proof(account, method, "link");
        self.advance(attempt.into(), visitor).await
    }

    /// For someone who has just shown, by a link, no more than that they hold this mailbox.
    pub(in crate::flow) async fn enter_by_mailbox(
        &self,
        email: Email,
        destination: Destination,
        visitor: &Visitor,
    ) -> Result<Progress> {
        let mut attempt = self.new_attempt(Purpose::SignIn, destination, visitor).await?;
        attempt.arrival = Some(Arrival::by_mail(Some(Address::verified(email))));
        attempt.evidence.add_method(Method::Mail);
        self.advance(attempt.into(), visitor).await
    }

    /// Where the attempt or round trip with this id was heading, even if it is long gone.
    pub async fn destination_of(&self, ticket: &str) -> Destination {
        self.tickets.read(ticket).await.map(|ticket| ticket.destination).unwrap_or_default()
    }
}
