//! Deleting an account some time after its owner has asked, so that they can change their mind.

use std::time::Duration;

use super::last_admin;
use super::service::Users;
use crate::domain::audit::Event;
use crate::domain::messaging::EmailKind;
use crate::domain::users::Account;
use crate::domain::{Actor, ClientInfo, Error, ErrorCode, Result};
use crate::store::sql::engine::{Store, Tx};
use crate::store::sql::signin::SessionSelector;

/// A deletion may erase many rows, and other writes wait for its transaction.
const BATCH: u64 = 10;

impl Users {
    /// Signs the user out everywhere, so that using the account again takes a sign-in, which offers to keep it.
    pub(in crate::flow) async fn schedule_deletion(
        &self,
        tx: &Tx,
        mut account: Account,
        grace: Duration,
        actor: &Actor,
    ) -> Result<()> {
        last_admin::require_another(tx, &account).await?;
        let at = tx.now + grace;
        tx.set_delete_at(&mut account.user, Some(at)).await?;
        tx.invalidate_and_sign_out(&mut account.user, SessionSelector::All).await?;
        let event = Event::DeletionScheduled { at: at.to_string() };
        tx.record(Some(account.user.key), &event, actor).await?;
        let when = Some(at.to_minute());
        self.mail_queue.notify(tx, &account, EmailKind::DeletionScheduled, when.as_deref()).await
    }

    /// Deletes a batch of the accounts whose time has come. Returns whether there may be more.
    pub(in crate::flow) async fn delete_due(&self, store: &Store) -> Result<bool> {
        let due = store.read().due_deletions(store.now(), BATCH).await?;
        for key in &due {
            let deleting = store.write(|tx| async move {
                match tx.lock_account(*key).await? {
                    Some(account) if account.user.delete_at.is_some_and(|at| at <= tx.now) => {
                        self.delete_or_cancel(&tx, account).await
                    }
                    _ => Ok(()),
                }
            });
            deleting.await?;
        }
        Ok(due.len() as u64 == BATCH)
    }

    /// An import may have disabled the user, and deleting them would end that ban. The last admin may have got
    /// the role after asking.
    async fn delete_or_cancel(&self, tx: &Tx, mut account: Account) -> Result<()> {
        let is_last_admin = match last_admin::require_another(tx, &account).await {
            Err(Error::Refused(ErrorCode::LastAdmin)) => true,
            other => other.map(|()| false)?,
        };
        if account.user.disabled || is_last_admin {
            return tx.cancel_deletion(&mut account.user, &Actor::System).await;
        }
        self.delete(tx, &account, &Actor::User(ClientInfo::default())).await
    }
}
