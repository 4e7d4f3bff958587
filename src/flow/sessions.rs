//! Who is signed in.

use std::sync::Arc;
use std::time::Duration;

use derive_new::new;

use crate::domain::audit::Event;
use crate::domain::oauth::Grant;
use crate::domain::signin::{Authentication, Session, SessionLimits};
use crate::domain::user::{FactorPolicy, Person, User, UserKey};
use crate::domain::{Actor, ErrorCode, Result, Visitor};
use crate::store::sql::engine::{Store, Tx};
use crate::store::sql::signin::SessionSelector;
use crate::support::{Secret, Timestamp, random};

#[derive(Clone, new)]
pub struct Sessions {
    store: Store,
    limits: SessionLimits,
    factor_policy: Arc<FactorPolicy>,
}

/// A live session of a user who is not disabled.
#[derive(Clone, Debug)]
pub struct SignedIn {
    pub session: Session,
    pub user: User,
    /// As read with the session. Absent where this request has changed them since.
    pub(in crate::flow) person: Option<Arc<Person>>,
}

/// The cookie of a session that has taken the place of the browser's.
#[must_use]
pub struct NewCookie {
    pub value: Secret,
    /// Whether it should outlast the browser's closing.
    pub remember: bool,
}

fn in_session(person: Person, session: &Session) -> Person {
    person.with_entitlements_of(|identity| session.authentication.has_used(identity.key))
}

impl Sessions {
    pub fn max_age(&self) -> Duration {
        self.limits.absolute
    }

    pub async fn by_cookie(&self, cookie: Option<&Secret>) -> Result<Option<SignedIn>> {
        let Some(cookie) = cookie else { return Ok(None) };
        self.if_live(self.store.read().person_by_cookie(cookie).await?).await
    }

    pub async fn by_sid(&self, sid: &str) -> Result<Option<SignedIn>> {
        self.if_live(self.store.read().person_by_sid(sid).await?).await
    }

    /// A live grant stands in for its session.
    pub(in crate::flow) async fn by_grant(&self, grant: &Grant) -> Result<Option<SignedIn>> {
        if !grant.is_live(self.store.now()) {
            return Ok(None);
        }
        let session = grant.session();
        Ok(self
            .store
            .read()
            .person(session.user)
            .await?
            .and_then(|person| self.if_allowed(session, person)))
    }

    /// A role that requires a factor, or the setting, may be newer than the session.
    fn if_allowed(&self, session: Session, person: Person) -> Option<SignedIn> {
        let lacks_factor = !session.authentication.is_multi_factor()
            && self.factor_policy.is_required_for(person.every_role());
        let person = in_session(person, &session);
        (!person.user.disabled && !lacks_factor).then(|| SignedIn {
            session,
            user: person.user.clone(),
            person: Some(person.into()),
        })
    }

    /// As they are now, with the roles and claims that count in this session.
    pub(in crate::flow) async fn person(&self, me: &SignedIn) -> Result<Person> {
        match &me.person {
            Some(person) => Ok(Person::clone(person)),
            None => {
                let person = self.store.read().person(me.user.key).await?;
                Ok(in_session(person.ok_or(ErrorCode::Unauthenticated)?, &me.session))
            }
        }
    }

    /// Locks the user, and fails if the session has ended since it was read.
    pub(in crate::flow) async fn lock_live(&self, tx: &Tx, session: &Session) -> Result<()> {
        tx.lock_users(&[session.user]).await?;
        tx.session(&session.sid).await?.map(drop).ok_or(ErrorCode::Unauthenticated.into())
    }

    /// Otherwise signing in again by another method would keep a provider's roles for ever.
    fn forget_old_uses(&self, authentication: &mut Authentication, now: Timestamp) {
        authentication.used_identities.retain(|used| now < used.at + self.limits.absolute);
    }

    async fn if_live(&self, found: Option<(Session, Person)>) -> Result<Option<SignedIn>> {
        let now = self.store.now();
        let mut live = found.filter(|(session, _)| self.limits.is_live(session, now));
        if let Some((session, _)) = &mut live {
            self.forget_old_uses(&mut session.authentication, now);
        }
        let Some(me) = live.and_then(|(session, person)| self.if_allowed(session, person)) else {
            return Ok(None);
        };
        if self.limits.needs_touch(&me.session, now) {
            let sid = &me.session.sid;
            // A missed touch only shortens the session, so it need not fail the request.
            if let Err(error) =
                self.store.write(|tx| async move { tx.touch_session(sid).await }).await
            {
                tracing::warn!(%error, "cannot note a session's use");
            }
        }
        Ok(Some(me))
    }

    /// The browser's session, live or not.
    pub(in crate::flow) async fn of_browser(
        &self,
        tx: &Tx,
        visitor: &Visitor,
    ) -> Result<Option<Session>> {
        match &visitor.session_cookie {
            Some(cookie) => tx.session_by_cookie(cookie).await,
            None => Ok(None),
        }
    }

    /// Replaces the browser's session with one under a new cookie. If that was this user's own, its
    /// `sid` carries over, so that signing in in one tab does not void the tokens of another, and
    /// signing out later ends the grants of both. So do the identities that it has used.
    pub(in crate::flow) async fn begin(
        &self,
        tx: &Tx,
        user: &User,
        mut authentication: Authentication,
        visitor: &Visitor,
    ) -> Result<(Session, Secret)> {
        let mut sid = random::uuid();
        if let Some(previous) = self.of_browser(tx, visitor).await?
            && tx.remove_session(&previous.sid).await?
        {
            if previous.user == user.key {
                if self.limits.is_live(&previous, tx.now) {
                    authentication.add_identities(previous.authentication.used_identities);
                    self.forget_old_uses(&mut authentication, tx.now);
                }
                sid = previous.sid;
            } else {
                tx.abandon_session(&previous).await?;
            }
        }
        let session = Session {
            sid,
            user: user.key,
            authentication,
            client: visitor.client.clone(),
            last_seen_at: tx.now,
        };
        let cookie = Secret::random();
        tx.add_session(&session, &cookie).await?;
        Ok((session, cookie))
    }

    /// Keeps the browser signed in after a change that has ended all of its user's sessions. Its own
    /// had to end too, since someone may have copied the cookie, or got a refresh token with it.
    pub(in crate::flow) async fn replace(&self, tx: &Tx, ended: Session) -> Result<NewCookie> {
        let session = Session { sid: random::uuid(), last_seen_at: tx.now, ..ended };
        let value = Secret::random();
        tx.add_session(&session, &value).await?;
        Ok(NewCookie { value, remember: session.authentication.remember })
    }

    /// The user's live sessions, the latest used first.
    pub async fn of(&self, user: &User) -> Result<Vec<Session>> {
        let mut sessions = self.store.read().sessions(user.key).await?;
        sessions.retain(|session| self.limits.is_live(session, self.store.now()));
        Ok(sessions)
    }

    /// A sensitive change needs a sign-in of the last five minutes.
    pub fn require_fresh(&self, me: &SignedIn) -> Result<()> {
        if me.session.is_fresh(self.store.now()) {
            Ok(())
        } else {
            Err(ErrorCode::FreshSignInRequired.into())
        }
    }

    /// One of the user's own, by its `sid`. Says whether there was one.
    pub async fn end_one(&self, user: &User, sid: &str, actor: &Actor) -> Result<bool> {
        match self.of(user).await?.iter().find(|session| session.sid == sid) {
            Some(session) => self.end(user.key, &session.sid, actor).await.map(|()| true),
            None => Ok(false),
        }
    }

    /// Raising the epoch also stops a sign-in that is halfway through.
    pub async fn end_all(&self, user: &User, actor: &Actor) -> Result<()> {
        self.store
            .write(|tx| async move {
                for mut user in tx.lock_users(&[user.key]).await? {
                    tx.invalidate_and_sign_out(&mut user, SessionSelector::All).await?;
                    tx.record(Some(user.key), &Event::SignedOutEverywhere {}, actor).await?;
                }
                Ok(())
            })
            .await
    }

    /// The browser's session, even one that has expired: its offline grants have not.
    pub async fn end_by_cookie(&self, cookie: Option<&Secret>, actor: &Actor) -> Result<()> {
        let Some(cookie) = cookie else { return Ok(()) };
        match self.store.read().session_by_cookie(cookie).await? {
            Some(session) => self.end(session.user, &session.sid, actor).await,
            None => Ok(()),
        }
    }

    /// With its grants, which may be all that is left of it.
    pub async fn end(&self, user: UserKey, sid: &str, actor: &Actor) -> Result<()> {
        self.store
            .write(|tx| async move {
                tx.lock_users(&[user]).await?;
                if tx.end_sessions(user, SessionSelector::One(sid)).await? {
                    tx.record(Some(user), &Event::SignedOut { sid: sid.to_owned() }, actor).await?;
                }
                Ok(())
            })
            .await
    }
}
