//! Changing a profile, and deleting an account.

use super::service::{Accounts, lock_mine};
use crate::domain::audit::Event;
use crate::domain::user::{Account, DetailsChange};
use crate::domain::{Client, Code, Error, Result, Visitor};
use crate::flow::sessions::SignedIn;
use crate::flow::users::removal;

impl Accounts {
    pub async fn update_profile(
        &self,
        me: &SignedIn,
        change: &DetailsChange,
        visitor: &Visitor,
    ) -> Result<Account> {
        self.store
            .write(|tx| async move {
                let mut account = lock_mine(&tx, me).await?;
                let (details, errors) = change.apply(&account.user.details);
                Error::unless_empty(errors)?;
                tx.require_free_username(&details, Some(me.user.key)).await?;
                if details == account.user.details {
                    return Ok(account);
                }
                let had_way_in = self.ways.reach(&account);
                account.user.details = details;
                if had_way_in {
                    self.ways.require_one(&account)?;
                }
                tx.save_profile(&account.user).await?;
                tx.record(Some(me.user.key), &Event::UserUpdated {}, &visitor.client).await?;
                Ok(account)
            })
            .await
    }

    /// One's own account, or anyone's for an admin where `may_act_as_admin`.
    pub async fn delete(&self, me: &SignedIn, id: &str, may_act_as_admin: bool) -> Result<()> {
        let reads = self.store.read();
        let mut target = me.user.key;
        let mut by = Client::default();
        if id != me.user.id {
            if !may_act_as_admin || !reads.is_admin(me.user.key).await? {
                return Err(Code::Forbidden.into());
            }
            target = reads.user_by_id(id).await?.ok_or(Code::NotFound)?.key;
            by.admin = Some(me.user.id.clone());
        }
        self.sessions.require_fresh(me)?;
        let by = &by;
        self.store
            .write(|tx| async move {
                tx.lock_users(&[me.user.key, target]).await?;
                lock_mine(&tx, me).await?;
                let account = tx.lock_account(target).await?.ok_or(Code::NotFound)?;
                removal::delete_account(&tx, &self.post, &account, &me.user.id, by).await
            })
            .await
    }
}
