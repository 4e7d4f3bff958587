//! Choosing a password, and checking one.

use std::time::Duration;

use derive_new::new;

use crate::crypto::{Argon2Hasher, Verification};
use crate::domain::audit::Event;
use crate::domain::users::{Email, Password, PasswordFailures, PasswordPolicy, User, password};
use crate::domain::{ClientInfo, Error, ErrorCode, FieldError, Result};
use crate::flow::limits::{RateLimitedAction, RateLimiter};
use crate::store::sql::engine::Store;
use crate::support::Secret;

#[derive(Clone, new)]
pub struct NewPasswords {
    hasher: Argon2Hasher,
    policy: PasswordPolicy,
    /// The `accounts.passwords` setting.
    enabled: bool,
}

impl NewPasswords {
    pub fn require_enabled(&self) -> Result<()> {
        if self.enabled { Ok(()) } else { Err(ErrorCode::PasswordsOff.into()) }
    }

    /// Checks a new password against the policy, and hashes it. An error lists `other_errors`,
    /// which come from the same form, and then every rule that the password breaks.
    pub async fn hash(
        &self,
        password: &Secret,
        email: Option<&Email>,
        other_errors: Vec<FieldError>,
    ) -> Result<String> {
        self.require_enabled()?;
        let password = &password::normalize(password);
        Error::check_fields([other_errors, self.policy.check(password.expose(), email)].concat())?;
        self.hasher.hash(password).await
    }

    /// The number of hashes depends only on what was typed, so it reveals nothing about the account.
    async fn verify(&self, typed: &Secret, hash: Option<&str>) -> Result<Verification> {
        let mut verification = self.hasher.verify(&password::normalize(typed), hash).await?;
        for form in password::other_forms(typed) {
            if self.hasher.verify(&form, hash).await? != Verification::Wrong {
                verification = Verification::Outdated;
            }
        }
        Ok(verification)
    }
}

#[derive(Clone, new)]
pub struct Passwords {
    new_passwords: NewPasswords,
    store: Store,
    limits: RateLimiter,
    lockout: Duration,
}

impl Passwords {
    /// Returns whether this is the user's password.
    ///
    /// An unknown user, a user without a password, a wrong password and a locked password each cost
    /// one hash and one write, and give the same result. Only the typed `name` decides when that
    /// result becomes `Limited`, so the limit does not tell these cases apart either.
    pub(in crate::flow) async fn is_correct(
        &self,
        user: Option<&User>,
        name: &str,
        password: &Secret,
        client: &ClientInfo,
    ) -> Result<bool> {
        self.new_passwords.require_enabled()?;
        if password.expose().len() > password::MAX_BYTES {
            return Err(FieldError::new("password", "too_long")
                .with_limit(password::MAX_BYTES)
                .into());
        }
        self.limits.throttle(RateLimitedAction::Password, client).await?;
        let stored = self.stored(user).await?;
        let hash = stored.as_ref().map(|stored| stored.hash.as_str());
        let verification = self.new_passwords.verify(password, hash).await?;
        // Read the password again, so that a lockout also stops guesses that were waiting for the hasher.
        let unlocked = self
            .stored(user)
            .await?
            .filter(|now| !now.failures.is_locked(self.lockout, self.store.now()));
        let is_match = unlocked.is_some() && verification != Verification::Wrong;
        let recorded = match user.filter(|_| is_match) {
            Some(user) => self.record_success(user, client).await,
            None => self.record_failure(user, client).await,
        };
        // If the database write failed, a correct password is counted and reported just like a
        // wrong one, so that the response does not reveal it.
        let (Some(user), Some(hash), true) = (user, hash, is_match && recorded.is_ok()) else {
            self.limits.count_password_attempt(name, self.lockout).await?;
            return recorded.map(|()| false);
        };
        if verification == Verification::Outdated {
            let rehashed = &self.new_passwords.hasher.hash(&password::normalize(password)).await?;
            self.store
                .write(|tx| async move { tx.rehash_password(user.key, hash, rehashed).await })
                .await?;
        }
        self.limits.reset_password_attempts(name).await.map(|()| true)
    }

    /// Fails unless this is the user's password. For pages that already know the account, and so
    /// may reveal that its password is locked.
    pub(in crate::flow) async fn require_correct(
        &self,
        user: &User,
        password: &Secret,
        client: &ClientInfo,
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
        let is_correct =
            self.is_correct(Some(user), &format!("user {}", user.id), password, client).await?;
        if is_correct { Ok(()) } else { Err(ErrorCode::WrongPassword.into()) }
    }

    async fn stored(&self, user: Option<&User>) -> Result<Option<Password>> {
        match user {
            Some(user) => self.store.read().password(user.key).await,
            None => Ok(None),
        }
    }

    async fn record_failure(&self, user: Option<&User>, client: &ClientInfo) -> Result<()> {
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
                tx.record(counted_for, &Event::PasswordFailed {}, &client.actor()).await
            })
            .await
    }

    /// Clears the failure count, but first writes everything that a failure would write. Otherwise,
    /// on a nearly full disk, a correct password could succeed while wrong ones go uncounted.
    async fn record_success(&self, user: &User, client: &ClientInfo) -> Result<()> {
        self.store
            .write(|tx| async move {
                tx.lock_user(user.key).await?;
                tx.record_and_withdraw(user.key, &Event::PasswordFailed {}, &client.actor())
                    .await?;
                tx.set_password_failures(
                    user.key,
                    PasswordFailures::default().plus_one(self.lockout, tx.now),
                )
                .await?;
                tx.set_password_failures(user.key, PasswordFailures::default()).await
            })
            .await
    }
}
