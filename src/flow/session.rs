//! Who is signed in.

use std::sync::Arc;

use crate::domain::factor::FactorPolicy;
use crate::domain::{
    Authentication, Client, Code, Event, Result, Session, SessionLimits, User, Visitor,
};
use crate::store::sql::{Store, Tx};
use crate::support::{Secret, random};

#[derive(Clone)]
pub struct Sessions {
    pub store: Store,
    pub limits: SessionLimits,
    pub factor_policy: Arc<FactorPolicy>,
}

/// A live session of a user who is not disabled.
#[derive(Clone, Debug)]
pub struct SignedIn {
    pub session: Session,
    pub user: User,
}

impl Sessions {
    pub async fn by_cookie(&self, cookie: Option<&Secret>) -> Result<Option<SignedIn>> {
        let Some(cookie) = cookie else { return Ok(None) };
        self.admit(self.store.read().session_by_cookie(cookie).await?).await
    }

    pub async fn by_sid(&self, sid: &str) -> Result<Option<SignedIn>> {
        self.admit(self.store.read().session(sid).await?).await
    }

    async fn admit(&self, session: Option<Session>) -> Result<Option<SignedIn>> {
        let now = self.store.now();
        let Some(session) = session.filter(|session| self.limits.is_live(session, now)) else {
            return Ok(None);
        };
        let Some(user) = self.store.read().user(session.user).await?.filter(|user| !user.disabled)
        else {
            return Ok(None);
        };
        if self.lacks_required_factor(&session).await? {
            return Ok(None);
        }
        if self.limits.is_due_a_touch(&session, now) {
            let sid = &session.sid;
            // A missed touch only shortens the session, so it need not fail the request.
            if let Err(error) =
                self.store.write(|tx| async move { tx.touch_session(sid).await }).await
            {
                tracing::warn!(%error, "cannot note a session's use");
            }
        }
        Ok(Some(SignedIn { session, user }))
    }

    /// A role, or the setting, may be newer than the session.
    async fn lacks_required_factor(&self, session: &Session) -> Result<bool> {
        let policy = &self.factor_policy;
        if policy.required_for_roles.is_empty() || session.authentication.is_multi_factor() {
            return Ok(false);
        }
        Ok(policy.is_required_for(&self.store.read().roles(session.user).await?))
    }

    /// The browser's session, live or not.
    pub(in crate::flow) async fn held_by(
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
    /// `sid` carries over, so that signing in in one tab does not void the tokens of another.
    pub(in crate::flow) async fn begin(
        &self,
        tx: &Tx,
        user: &User,
        authentication: Authentication,
        visitor: &Visitor,
    ) -> Result<(Session, Secret)> {
        let mut sid = random::uuid();
        if let Some(previous) = self.held_by(tx, visitor).await?
            && tx.remove_session(&previous.sid).await?
            && previous.user == user.key
            && self.limits.is_live(&previous, tx.now)
        {
            sid = previous.sid;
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
            Err(Code::FreshSignInRequired.into())
        }
    }

    /// One of the user's own, by its `sid`.
    pub async fn end_one(&self, user: &User, sid: &str, client: &Client) -> Result<()> {
        match self.of(user).await?.iter().find(|session| session.sid == sid) {
            Some(session) => self.end(session, client).await,
            None => Ok(()),
        }
    }

    /// Raising the epoch also stops a sign-in that is halfway through.
    pub async fn end_all(&self, user: &User, client: &Client) -> Result<()> {
        self.store
            .write(|tx| async move {
                for mut user in tx.lock_users(&[user.key]).await? {
                    tx.raise_epoch(&mut user).await?;
                    tx.remove_sessions(user.key, None).await?;
                    tx.record(Some(user.key), &Event::SignedOutEverywhere {}, client).await?;
                }
                Ok(())
            })
            .await
    }

    pub async fn end(&self, session: &Session, client: &Client) -> Result<()> {
        self.store
            .write(|tx| async move {
                if tx.remove_session(&session.sid).await? {
                    let event = Event::SignedOut { sid: session.sid.clone() };
                    tx.record(Some(session.user), &event, client).await?;
                }
                Ok(())
            })
            .await
    }
}
