//! What people type as a second factor: an authenticator app's code, or a recovery code.

use std::time::Duration;

use super::service::Factors;
use crate::crypto::{fingerprint, new_seed, otpauth_uri, verify_totp};
use crate::domain::audit::Event;
use crate::domain::messaging::EmailKind;
use crate::domain::users::{Account, FailedCodes, NewFactor, User};
use crate::domain::{Error, ErrorCode, Result, Visitor, text};
use crate::store::sql::engine::Tx;
use crate::support::Secret;

const SEED: &str = "offered seed";
/// Long enough to install an authenticator app.
const SEED_LIFETIME: Duration = Duration::from_secs(30 * 60);

pub struct AuthenticatorSetup {
    pub seed: Secret,
    pub uri: Secret,
}

fn seed_key(holder: &str) -> String {
    format!("seed:{}", fingerprint(holder))
}

impl Factors {
    async fn offered_seed(&self, holder: &str) -> Result<Option<Secret>> {
        let sealed = self.state.get(&seed_key(holder)).await?;
        Ok(sealed.and_then(|sealed| self.sealer.open_secret(SEED, str::from_utf8(&sealed).ok()?)))
    }

    /// Returns a TOTP seed to set up. `holder`, a session or an attempt, gets the same seed after a page
    /// reload, because phones often reload the page when the user comes back from the authenticator app.
    pub(in crate::flow) async fn offer_authenticator(
        &self,
        holder: &str,
        account: &str,
    ) -> Result<AuthenticatorSetup> {
        let seed = match self.offered_seed(holder).await? {
            Some(seed) => seed,
            None => {
                let seed = new_seed();
                let sealed = self.sealer.seal_secret(SEED, &seed).map_err(Error::Internal)?;
                self.state.put(&seed_key(holder), sealed.as_bytes(), SEED_LIFETIME).await?;
                seed
            }
        };
        let uri = otpauth_uri(&seed, &self.site_name, account).map_err(Error::Internal)?;
        Ok(AuthenticatorSetup { seed, uri })
    }

    pub(in crate::flow) async fn new_authenticator(
        &self,
        holder: &str,
        typed: &str,
    ) -> Result<NewFactor> {
        let seed = self.offered_seed(holder).await?.ok_or(ErrorCode::WrongCode)?;
        let step = verify_totp(&seed, &text::normalize_code(typed), self.store.now());
        let step = step.map_err(Error::Internal)?.ok_or(ErrorCode::WrongCode)?;
        Ok(NewFactor::Authenticator { seed, step })
    }

    /// Withdraws the offered seed, so that a later set-up gets another. If requests race, only one succeeds.
    pub(in crate::flow) async fn withdraw_seed(&self, holder: &str) -> Result<()> {
        self.state.take(&seed_key(holder)).await?.map(drop).ok_or(ErrorCode::WrongCode.into())
    }

    /// Verifies a TOTP code or a recovery code. The check runs under the user's lock, so that
    /// concurrent guesses all count, whichever nodes they reach.
    pub(in crate::flow) async fn verify_code(
        &self,
        user: &User,
        typed: &str,
        visitor: &Visitor,
    ) -> Result<()> {
        let code = &text::normalize_code(typed);
        let checking = self.store.write(|tx| async move {
            let account = tx.lock_account(user.key).await?.ok_or(ErrorCode::Expired)?;
            if code.len() == 6 {
                self.verify_totp_code(&tx, &account, code, visitor).await
            } else {
                self.consume_recovery_code(&tx, &account, code, visitor).await
            }
        });
        if checking.await? { Ok(()) } else { Err(ErrorCode::WrongCode.into()) }
    }

    async fn verify_totp_code(
        &self,
        tx: &Tx,
        account: &Account,
        code: &str,
        visitor: &Visitor,
    ) -> Result<bool> {
        let key = account.user.key;
        let Some(mut app) = tx.authenticator(key).await? else { return Ok(false) };
        if let Some(retry_after) = app.wrong.wait(tx.now) {
            return Err(Error::Limited { retry_after, is_rate: false });
        }
        let step = verify_totp(&app.seed, code, tx.now).map_err(Error::Internal)?;
        let unused = step.filter(|step| *step > app.last_step);
        match unused {
            Some(step) => (app.last_step, app.wrong) = (step, FailedCodes::default()),
            None => {
                app.wrong = app.wrong.plus_one(tx.now);
                tx.record(Some(key), &Event::FactorFailed {}, &visitor.actor()).await?;
            }
        }
        if app.wrong.starts_backoff() {
            self.mail_queue.notify(tx, account, EmailKind::WrongCodes, None).await?;
        }
        tx.save_authenticator(key, &app).await?;
        Ok(unused.is_some())
    }

    /// A recovery code works even while TOTP codes are in backoff, so that a guesser cannot lock
    /// the owner out.
    async fn consume_recovery_code(
        &self,
        tx: &Tx,
        account: &Account,
        code: &str,
        visitor: &Visitor,
    ) -> Result<bool> {
        let key = account.user.key;
        if !tx.consume_recovery_code(key, code).await? {
            return Ok(false);
        }
        if let Some(mut app) = tx.authenticator(key).await? {
            app.wrong = FailedCodes::default();
            tx.save_authenticator(key, &app).await?;
        }
        tx.record(Some(key), &Event::RecoveryCodeUsed {}, &visitor.actor()).await?;
        let left = account.factors.recovery_codes_left.saturating_sub(1).to_string();
        let message = EmailKind::RecoveryCodeUsed;
        self.mail_queue.notify(tx, account, message, Some(&left)).await.map(|()| true)
    }
}
