//! Merging any two users, and undoing a merge.

use std::sync::Arc;

use derive_new::new;
use serde::Serialize;
use utoipa::ToSchema;

use super::checks::require_proven_name;
use super::directory::UserDirectory;
use super::lock::lock;
use crate::domain::signin::linking::LinkingPolicy;
use crate::domain::users::{Account, AccountView, MergePair, MergePlan, UserKey};
use crate::domain::{Actor, Error, ErrorCode, Result};
use crate::flow::users::Merges;
use crate::store::sql::engine::Store;

#[derive(Serialize, ToSchema)]
pub struct MergePreview {
    pub loser: AccountView,
    pub winner: AccountView,
    #[serde(flatten)]
    pub plan: MergePlan,
}

impl From<MergePair<Account>> for MergePreview {
    fn from(pair: MergePair<Account>) -> Self {
        Self { plan: pair.plan(), loser: pair.loser.into(), winner: pair.winner.into() }
    }
}

#[derive(new)]
pub struct MergeAdmin {
    store: Store,
    policy: LinkingPolicy,
    merges: Merges,
    directory: Arc<UserDirectory>,
}

impl MergeAdmin {
    /// Finds two users by id, email or username, and fails if they cannot be merged.
    pub async fn pair(&self, loser: &str, winner: &str) -> Result<MergePair<Account>> {
        let account = async |field: &str, name: &str| {
            let user =
                self.directory.find_user(name).await?.ok_or(Error::invalid(field, "no_user"))?;
            self.store.read().account(user).await
        };
        let pair = MergePair {
            loser: account("loser", loser).await?,
            winner: account("winner", winner).await?,
        };
        pair.check(true)?;
        // Whoever can sign in to one account gains the other's roles and claims, so check both names.
        for (name, named, other) in
            [(loser, &pair.loser, &pair.winner), (winner, &pair.winner, &pair.loser)]
        {
            require_proven_name(&self.policy, name, named, &other.roles, !other.claims.is_empty())?;
        }
        Ok(pair)
    }

    pub async fn merge(&self, pair: &MergePair<Account>, actor: &Actor) -> Result<Account> {
        let loser = pair.loser.user.key;
        let winner = pair.winner.user.key;
        self.store
            .write(|tx| async move {
                tx.lock_users(&[loser, winner]).await?;
                let pair =
                    MergePair { loser: lock(&tx, loser).await?, winner: lock(&tx, winner).await? };
                tx.account(self.merges.merge(&tx, pair, actor).await?).await
            })
            .await
    }

    /// Returns the two accounts of the merge that absorbed `loser`, which is an id, or an email or
    /// username that the absorbed account had.
    async fn merged(&self, loser: &str) -> Result<MergePair<UserKey>> {
        let reads = self.store.read();
        let winner = self.directory.user(loser).await?.key;
        if let Some(key) = reads.key_of_id(loser).await? {
            return Ok(MergePair { loser: key, winner });
        }
        let merges = reads.merges(winner, self.store.now()).await?;
        let merge = merges
            .iter()
            .find(|merge| merge.moved.had_login_name(loser))
            .ok_or(ErrorCode::UndoNotPossible)?;
        Ok(MergePair { loser: merge.loser, winner })
    }

    pub async fn unmerge(&self, loser: &str, actor: &Actor) -> Result<MergePair<Account>> {
        let MergePair { loser, winner } = self.merged(loser).await?;

        self.store
            .write(|tx| async move {
                self.merges.undo(&tx, lock(&tx, winner).await?, loser, actor).await
            })
            .await
    }
}
