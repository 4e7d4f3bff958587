//! The step in which someone who has shown two accounts makes one of them.

use super::attempts::Open;
use super::service::{Progress, SignIn, StepResult};
use crate::domain::signin::{Attempt, Step};
use crate::domain::user::{Account, Pair, User};
use crate::domain::{Code, Result, Visitor};
use crate::store::sql::engine::Reads;

pub struct MergeChoices {
    pub attempt: Attempt,
    /// The one that is signed in, then the other.
    pub accounts: [Account; 2],
}

impl SignIn {
    /// What comes before a merge, or even its preview. A trusted browser spares neither factor.
    pub(super) async fn before_merging(
        &self,
        reads: &Reads,
        attempt: &Attempt,
        users: [&User; 2],
    ) -> Result<Option<Step>> {
        for user in users {
            if attempt.evidence.factor_of(user).is_none() && reads.has_factor(user.key).await? {
                return Ok(Some(Step::SecondFactor {
                    user: user.clone().into(),
                    offers_trust: false,
                }));
            }
        }
        let [winner, loser] = users;
        let pair = Pair {
            loser: reads.account(loser.clone()).await?,
            winner: reads.account(winner.clone()).await?,
        };
        Ok(pair.check(false).err().map(|refusal| Step::Refuse(refusal.code())))
    }

    async fn at_merge(&self, id: &str, visitor: &Visitor) -> StepResult<(Open, [User; 2])> {
        self.at_step(id, visitor, |step| {
            if let Step::ConfirmMerge(users) = step { Some(*users) } else { None }
        })
        .await
    }

    pub async fn merge_choices(&self, id: &str, visitor: &Visitor) -> StepResult<MergeChoices> {
        let (Open { attempt, .. }, [mine, other]) = self.at_merge(id, visitor).await?;
        let reads = self.store.read();
        Ok(MergeChoices {
            attempt,
            accounts: [reads.account(mine).await?, reads.account(other).await?],
        })
    }

    /// `keep` is the id that stays.
    pub async fn confirm_merge(
        &self,
        id: &str,
        keep: &str,
        visitor: &Visitor,
    ) -> StepResult<Progress> {
        let (mut open, users) = self.at_merge(id, visitor).await?;
        let find = |stays: bool| {
            users.iter().find(|user| (user.id == keep) == stays).ok_or(Code::InvalidRequest)
        };
        open.attempt.evidence.merge = Some([find(true)?.into(), find(false)?.into()]);
        Ok(self.advance(open, visitor).await?)
    }
}
