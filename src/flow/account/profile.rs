//! Changing a profile, and deleting an account.

use derive_new::new;

use super::change_guard::lock_own_account;
use crate::domain::users::{Account, DetailsChange};
use crate::domain::{Actor, ClientInfo, ErrorCode, Result, Visitor};
use crate::flow::sessions::{Sessions, SignedIn};
use crate::flow::users::Users;
use crate::store::sql::engine::Store;

#[derive(new)]
pub struct Profiles {
    store: Store,
    sessions: Sessions,
    users: Users,
}

impl Profiles {
    pub async fn update_profile(
        &self,
        me: &SignedIn,
        change: &DetailsChange,
        visitor: &Visitor,
    ) -> Result<Account> {
        self.store
            .write(|tx| async move {
                let mut account = lock_own_account(&tx, me).await?;
                self.users.change_details(&tx, &mut account, change, &visitor.actor()).await?;
                Ok(account)
            })
            .await
    }

    /// Deletes the user's own account. If `may_act_as_admin` is set, an admin can delete any account.
    pub async fn delete(
        &self,
        me: &SignedIn,
        id: &str,
        may_act_as_admin: bool,
        client: &ClientInfo,
    ) -> Result<()> {
        let reads = self.store.read();
        let mut target = me.user.key;
        let mut actor = client.actor();
        if id != me.user.id {
            if !may_act_as_admin || !reads.is_admin(me.user.key).await? {
                return Err(ErrorCode::Forbidden.into());
            }
            target = reads.user_by_id(id).await?.ok_or(ErrorCode::NotFound)?.key;
            actor = Actor::Admin { user_id: me.user.id.clone(), client: client.clone() };
        }
        self.sessions.require_fresh(me)?;
        let actor = &actor;
        self.store
            .write(|tx| async move {
                tx.lock_users(&[me.user.key, target]).await?;
                lock_own_account(&tx, me).await?;
                let account = tx.lock_account(target).await?.ok_or(ErrorCode::NotFound)?;
                self.users.delete(&tx, &account, actor).await
            })
            .await
    }
}
