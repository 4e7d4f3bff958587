//! The step in which someone who has proved two accounts merges them into one.

use std::sync::Arc;

use derive_new::new;

use super::attempts::{OpenAttempt, Progress, SignIn, StepResult};
use crate::domain::signin::{Attempt, Step};
use crate::domain::users::{Account, User};
use crate::domain::{ErrorCode, Visitor};
use crate::store::sql::engine::Store;

pub struct MergeChoices {
    pub attempt: Attempt,
    /// The signed-in account first, then the other.
    pub accounts: [Account; 2],
}

#[derive(new)]
pub struct MergeStep {
    store: Store,
    signin: Arc<SignIn>,
}

impl MergeStep {
    async fn at_merge(&self, id: &str, visitor: &Visitor) -> StepResult<(OpenAttempt, [User; 2])> {
        self.signin
            .at_step(id, visitor, |step| {
                if let Step::ConfirmMerge(users) = step { Some(*users) } else { None }
            })
            .await
    }

    pub async fn merge_choices(&self, id: &str, visitor: &Visitor) -> StepResult<MergeChoices> {
        let (OpenAttempt { attempt, .. }, [mine, other]) = self.at_merge(id, visitor).await?;
        let reads = self.store.read();
        Ok(MergeChoices {
            attempt,
            accounts: [reads.account(mine).await?, reads.account(other).await?],
        })
    }

    /// `keep` is the id of the user that remains after the merge.
    pub async fn confirm_merge(
        &self,
        id: &str,
        keep: &str,
        visitor: &Visitor,
    ) -> StepResult<Progress> {
        let (mut open, users) = self.at_merge(id, visitor).await?;
        let find = |stays: bool| {
            users.iter().find(|user| (user.id == keep) == stays).ok_or(ErrorCode::InvalidRequest)
        };
        open.attempt.evidence.merge = Some([find(true)?.into(), find(false)?.into()]);
        Ok(self.signin.advance(open, visitor).await?)
    }
}
