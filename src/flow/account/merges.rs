//! Lets a user undo a merge that they made themselves.

use derive_new::new;

use super::change_guard::lock_own_account;
use crate::domain::users::MergeView;
use crate::domain::{ErrorCode, Result, Visitor};
use crate::flow::sessions::{Sessions, SignedIn};
use crate::flow::users::{Merges, merge};
use crate::store::sql::engine::Store;

#[derive(new)]
pub struct AccountMerges {
    store: Store,
    sessions: Sessions,
    merges: Merges,
}

impl AccountMerges {
    /// Returns the latest merge into this account, if the user may undo it.
    pub async fn latest_merge(&self, me: &SignedIn) -> Result<Option<MergeView>> {
        let merges = merge::undoable(self.store.read(), &me.user, self.store.now()).await?;
        Ok(merges.into_iter().next().filter(|latest| !latest.by_admin))
    }

    /// Undoes the merge, and signs both accounts out.
    pub async fn unmerge(&self, me: &SignedIn, loser_id: &str, visitor: &Visitor) -> Result<()> {
        self.sessions.require_fresh(me)?;

        self.store
            .write(|tx| async move {
                let loser = tx.key_of_id(loser_id).await?.ok_or(ErrorCode::UndoNotPossible)?;
                self.merges
                    .undo(&tx, lock_own_account(&tx, me).await?, loser, &visitor.actor())
                    .await
                    .map(drop)
            })
            .await
    }
}
