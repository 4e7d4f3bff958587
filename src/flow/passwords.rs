//! Choosing a password, and checking one.

use std::time::Duration;

use super::limits::{Costly, Limits};
use crate::crypto::{Hasher, Verification};
use crate::domain::password::{self, Failures, Password, PasswordPolicy};
use crate::domain::{Client, Code, Email, Error, Event, FieldError, Result, User};
use crate::store::sql::Store;
use crate::support::Secret;

#[derive(Clone)]
pub struct NewPasswords {
    pub hasher: Hasher,
    pub policy: PasswordPolicy,
    /// `accounts.passwords`.
    pub enabled: bool,
}

impl NewPasswords {
    pub fn require_enabled(&self) -> Result<()> {
        if self.enabled { Ok(()) } else { Err(Code::PasswordsOff.into()) }
    }

    /// Fails with every rule that it breaks, after `other_errors` of the same form.
    pub async fn hash(
        &self,
        password: &Secret,
        email: Option<&Email>,
        other_errors: Vec<FieldError>,
    ) -> Result<String> {
        self.require_enabled()?;
        Error::unless_empty([other_errors, self.policy.check(password.expose(), email)].concat())?;
        self.hasher.hash(password).await
    }
}

#[derive(Clone)]
pub struct Passwords {
    pub new: NewPasswords,
    pub store: Store,
    pub limits: Limits,
    pub lockout: Duration,
}

impl Passwords {
    /// Whether this is the user's password. No user, no password, a wrong one and a locked one all
    /// cost one hash and one write, and get one answer. Only `name`, as typed, decides when that
    /// answer becomes `Limited`, so not even that tells them apart.
    pub(in crate::flow) async fn is_right(
        &self,
        user: Option<&User>,
        name: &str,
        password: &Secret,
        client: &Client,
    ) -> Result<bool> {
        self.new.require_enabled()?;
        if password.expose().len() > password::MAX_BYTES {
            return Err(FieldError::new("password", "too_long")
                .with_limit(password::MAX_BYTES)
                .into());
        }
        self.limits.throttle(Costly::Password, client).await?;
        let stored = self.stored(user).await?;
        let hash = stored.as_ref().map(|stored| stored.hash.as_str());
        let verification = self.new.hasher.verify(password, hash).await?;
        // Read again, so that guesses which were waiting for a hash meet the lock too.
        let open = self
            .stored(user)
            .await?
            .filter(|now| !now.failures.is_locked(self.lockout, self.store.now()));
        let (Some(user), Some(hash), Some(open), false) =
            (user, hash, open, verification == Verification::Wrong)
        else {
            self.note_failure(user, client).await?;
            return self.limits.spend_password_try(name, self.lockout).await.map(|()| false);
        };
        let rehashed = match verification {
            Verification::Outdated => Some(self.new.hasher.hash(password).await?),
            _ => None,
        };
        if rehashed.is_some() || open.failures != Failures::default() {
            self.note_success(user, hash, rehashed.as_deref()).await?;
        }
        self.limits.restore_password_tries(name).await.map(|()| true)
    }

    /// For a page that already knows whose password it is asking for, and so may say that it is locked.
    pub(in crate::flow) async fn require_right(
        &self,
        user: &User,
        password: &Secret,
        client: &Client,
    ) -> Result<()> {
        let now = self.store.now();
        if let Some(Password { failures, .. }) = self.stored(Some(user)).await?
            && failures.is_locked(self.lockout, now)
        {
            return Err(Error::Limited {
                retry_after: failures.wait(self.lockout, now),
                is_rate: false,
            });
        }
        let is_right =
            self.is_right(Some(user), &format!("user {}", user.id), password, client).await?;
        if is_right { Ok(()) } else { Err(Code::WrongPassword.into()) }
    }

    async fn stored(&self, user: Option<&User>) -> Result<Option<Password>> {
        match user {
            Some(user) => self.store.read().password(user.key).await,
            None => Ok(None),
        }
    }

    async fn note_failure(&self, user: Option<&User>, client: &Client) -> Result<()> {
        self.store
            .write(|tx| async move {
                let mut counted_for = None;
                if let Some(user) = user
                    && !tx.lock_users(&[user.key]).await?.is_empty()
                    && let Some(Password { failures, .. }) = tx.password(user.key).await?
                    && !failures.is_locked(self.lockout, tx.now)
                {
                    tx.set_password_failures(user.key, failures.plus_one(self.lockout, tx.now))
                        .await?;
                    counted_for = Some(user.key);
                }
                tx.record(counted_for, &Event::PasswordFailed {}, client).await
            })
            .await
    }

    async fn note_success(&self, user: &User, hash: &str, rehashed: Option<&str>) -> Result<()> {
        self.store
            .write(|tx| async move {
                if let Some(rehashed) = rehashed {
                    tx.rehash_password(user.key, hash, rehashed).await?;
                }
                tx.set_password_failures(user.key, Failures::default()).await
            })
            .await
    }
}
