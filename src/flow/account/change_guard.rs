//! The checks before a signed-in person changes their own account.

use derive_new::new;

use crate::domain::user::Account;
use crate::domain::{ErrorCode, Result};
use crate::flow::limits::RateLimiter;
use crate::flow::sessions::{Sessions, SignedIn};
use crate::store::sql::engine::Tx;

#[derive(new)]
pub struct ChangeGuard {
    sessions: Sessions,
    limits: RateLimiter,
}

impl ChangeGuard {
    /// Before a change to how the account is reached.
    pub(super) async fn allow_change(&self, me: &SignedIn) -> Result<()> {
        self.sessions.require_fresh(me)?;
        self.limits.count_change(&me.user).await
    }
}

/// The session, or its grant, is looked up again under the lock, so that no change lands after the reset that ended it.
pub(super) async fn lock_own_account(tx: &Tx, me: &SignedIn) -> Result<Account> {
    let account = tx.lock_account(me.user.key).await?;
    let sid = &me.session.sid;
    let is_live = tx.session(sid).await?.is_some()
        || tx.live_grants(me.user.key, tx.now).await?.iter().any(|grant| grant.sid == *sid);
    account
        .filter(|account| is_live && !account.user.disabled)
        .ok_or(ErrorCode::Unauthenticated.into())
}
