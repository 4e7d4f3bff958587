use std::sync::Arc;

use crate::crypto::Sealer;
use crate::domain::audit::PastEvent;
use crate::domain::signin::Session;
use crate::domain::user::{Account, TableRows, TrustedBrowser};
use crate::domain::{Code, PageRequest, Result};
use crate::flow::limits::Limits;
use crate::flow::messaging::Post;
use crate::flow::second_factors::Factors;
use crate::flow::sessions::{Sessions, SignedIn};
use crate::flow::users::{Merges, NewPasswords, Users, Ways};
use crate::store::sql::audit::EventFilter;
use crate::store::sql::engine::{Store, Tx};

pub struct Accounts {
    pub store: Store,
    pub sessions: Sessions,
    pub passwords: NewPasswords,
    pub factors: Factors,
    pub merges: Merges,
    pub users: Users,
    pub sealer: Arc<Sealer>,
    pub post: Post,
    pub limits: Limits,
    pub ways: Ways,
    pub allowed_domains: Vec<String>,
}

/// All that Braid holds about a person.
pub struct Overview {
    pub account: Account,
    pub sessions: Vec<Session>,
    pub trusted_browsers: Vec<TrustedBrowser>,
    pub events: Vec<PastEvent>,
    pub tables: TableRows,
}

impl Accounts {
    pub async fn of(&self, me: &SignedIn) -> Result<Account> {
        self.store.read().account(me.user.clone()).await
    }

    /// With only the roles and claims that count in this session, as its tokens have them.
    pub async fn in_session(&self, me: &SignedIn, account: Account) -> Result<Account> {
        let person = self.sessions.person(me).await?;
        Ok(Account { roles: person.roles, claims: person.custom, ..account })
    }

    pub async fn overview(&self, me: &SignedIn, latest_events: u64) -> Result<Overview> {
        Ok(Overview {
            account: self.of(me).await?,
            sessions: self.sessions.of(&me.user).await?,
            trusted_browsers: self
                .store
                .read()
                .trusted_browsers(&me.user, self.store.now())
                .await?,
            events: self.own_events(me, latest_events).await?,
            tables: self
                .store
                .read()
                .export_registered_rows(me.user.key, me.user.key)
                .await?
                .into_values()
                .next()
                .unwrap_or_default(),
        })
    }

    /// Without where an admin was.
    pub(super) async fn own_events(&self, me: &SignedIn, limit: u64) -> Result<Vec<PastEvent>> {
        let filter = EventFilter { user: Some(me.user.key), kind: None };
        let events = self.store.read().events(&filter, &PageRequest { after: None, limit }).await?;
        Ok(events
            .map(|event| PastEvent { ip: event.ip.filter(|_| event.actor.is_none()), ..event })
            .items)
    }

    /// Before a change to how the account is reached.
    pub(super) async fn allow_change(&self, me: &SignedIn) -> Result<()> {
        self.sessions.require_fresh(me)?;
        self.limits.spend_change(&me.user).await
    }
}

/// The session, or its grant, is looked up again under the lock, so that no change lands after the reset that ended it.
pub(super) async fn lock_mine(tx: &Tx, me: &SignedIn) -> Result<Account> {
    let account = tx.lock_account(me.user.key).await?;
    let sid = &me.session.sid;
    let is_live = tx.session(sid).await?.is_some()
        || tx.live_grants(me.user.key, tx.now).await?.iter().any(|grant| grant.sid == *sid);
    account.filter(|account| is_live && !account.user.disabled).ok_or(Code::Unauthenticated.into())
}
