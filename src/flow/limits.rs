//! How often anything may be asked for. A count is kept for a mailbox or a typed name whether or not any account has it.

use std::sync::Arc;
use std::time::Duration;

use derive_new::new;
use strum::IntoStaticStr;

use crate::config::RateLimits;
use crate::crypto::Sealer;
use crate::domain::messaging::EmailKind;
use crate::domain::signin::attempt;
use crate::domain::user::{Email, User, password};
use crate::domain::{ClientInfo, Error, Result};
use crate::store::sql::engine::Store;
use crate::store::state::{Count, SharedState};

const MINUTE: Duration = Duration::from_secs(60);
const HOUR: Duration = Duration::from_secs(3600);
const MAILS_AN_HOUR: u64 = 10;
const CHANGES_AN_HOUR: u64 = 60;
/// A proxy that is not listed may pass on a forged address, so all its clients together get so many
/// times the limit of one.
pub(in crate::flow) const UNLISTED_PROXY_SHARE: u32 = 10;
const DEVICE_TRIES: u64 = 30;
/// The second window keeps slow guessing from adding up over months.
const CODE_TRIES: [(&str, u64, Duration); 2] =
    [("code", 5, attempt::LIFETIME), ("code-day", 20, Duration::from_secs(24 * 3600))];

/// An account that exists costs a few more queries than one that does not. Answers that must not
/// tell the two apart start this first, and await it last.
pub(in crate::flow) fn minimum_response_time() -> tokio::time::Sleep {
    tokio::time::sleep(Duration::from_millis(100))
}

#[derive(Clone, new)]
pub struct RateLimiter {
    store: Store,
    state: SharedState,
    sealer: Arc<Sealer>,
    /// Guessing is limited whatever they say.
    rates: RateLimits,
}

/// What one IP address may do only so often.
#[derive(Clone, Copy, IntoStaticStr)]
pub enum RateLimitedAction {
    /// Whatever a stranger can have kept in the state store.
    SignIn,
    Password,
    Mail,
}

fn tries_left(count: Count, allowed: u64) -> Result<u64> {
    allowed
        .checked_sub(count.total)
        .ok_or(Error::Limited { retry_after: count.resets_in, is_rate: false })
}

impl RateLimiter {
    fn key(&self, kind: &str, subject: &str) -> String {
        format!("limit:{}", self.sealer.mac(kind, subject))
    }

    /// Counts one, and gives how many are left after it.
    async fn count_attempt(
        &self,
        kind: &str,
        subject: &str,
        allowed: u64,
        window: Duration,
    ) -> Result<u64> {
        tries_left(self.state.count(&self.key(kind, subject), window).await?, allowed)
    }

    /// As [`Self::spend`], where nothing else stands between a guesser and a short code.
    async fn count_guess(
        &self,
        kind: &str,
        subject: &str,
        allowed: u64,
        window: Duration,
    ) -> Result<u64> {
        let key = &self.key(kind, subject);
        let count = self.store.write(|tx| async move { tx.count_guess(key, window).await }).await?;
        tries_left(count, allowed)
    }

    async fn per_minute(&self, kind: &str, subject: &str, allowed: u32) -> Result<()> {
        if !self.rates.enabled {
            return Ok(());
        }
        let key = format!("rate:{}", self.sealer.mac(kind, subject));
        let count = self.state.count(&key, MINUTE).await?;
        if count.total > u64::from(allowed) {
            Err(Error::Limited { retry_after: count.resets_in, is_rate: true })
        } else {
            Ok(())
        }
    }

    pub async fn throttle(&self, action: RateLimitedAction, client: &ClientInfo) -> Result<()> {
        let allowed = match action {
            RateLimitedAction::SignIn => self.rates.sign_ins,
            RateLimitedAction::Password => self.rates.passwords,
            RateLimitedAction::Mail => self.rates.mails,
        };
        let kind: &str = action.into();
        self.per_minute(kind, &client.network(), allowed).await?;
        let Some(proxy) = client.unlisted_proxy() else { return Ok(()) };
        let in_all = allowed.saturating_mul(UNLISTED_PROXY_SHARE);
        self.per_minute(&format!("{kind} by proxy"), &proxy, in_all).await
    }

    pub async fn throttle_code(&self, user: &User) -> Result<()> {
        self.per_minute("authorization code", &user.id, self.rates.codes).await
    }

    /// For a change that is mailed to the account's owner.
    pub async fn count_change(&self, user: &User) -> Result<()> {
        if self.rates.enabled {
            self.count_attempt("change", &user.id, CHANGES_AN_HOUR, HOUR).await?;
        }
        Ok(())
    }

    /// For mail that a stranger can cause. Each kind has its own count, so that asking for one
    /// that is never sent cannot keep another from its owner.
    pub async fn count_mail(&self, kind: EmailKind, to: &Email) -> Result<()> {
        if self.rates.enabled {
            self.count_attempt(
                &format!("mail {}", <&str>::from(kind)),
                to.canonical(),
                MAILS_AN_HOUR,
                HOUR,
            )
            .await?;
        }
        Ok(())
    }

    /// For requests that answer the same whether or not they send anything.
    pub async fn may_mail(&self, kind: EmailKind, to: &Email) -> Result<bool> {
        match self.count_mail(kind, to).await {
            Err(Error::Limited { .. }) => Ok(false),
            other => other.map(|()| true),
        }
    }

    /// Spent before a code is compared, so that guesses sent together all count. Gives the tries left.
    pub async fn count_code_attempt(&self, email: &Email) -> Result<u64> {
        let mut left = u64::MAX;
        for (kind, allowed, window) in CODE_TRIES {
            left = left.min(self.count_guess(kind, email.canonical(), allowed, window).await?);
        }
        Ok(left)
    }

    pub async fn reset_code_attempts(&self, email: &Email) -> Result<()> {
        let keys = &CODE_TRIES.map(|(kind, ..)| self.key(kind, email.canonical()));
        self.store.write(|tx| async move { tx.reset_guess_counts(keys).await }).await
    }

    /// Right codes count too, since anyone can make those for themselves.
    pub async fn count_device_attempt(&self, user: &User) -> Result<()> {
        self.count_guess("device", &user.id, DEVICE_TRIES, attempt::LIFETIME).await.map(drop)
    }

    pub async fn count_password_attempt(&self, name: &str, window: Duration) -> Result<()> {
        self.count_attempt("password", name, password::MAX_FAILURES.into(), window).await.map(drop)
    }

    pub async fn reset_password_attempts(&self, name: &str) -> Result<()> {
        self.state.reset_count(&self.key("password", name)).await
    }
}
