//! The step in which someone who has asked for their account's deletion, and signs in again, may keep it.

use std::sync::Arc;

use derive_new::new;

use super::attempts::{OpenAttempt, Progress, SignIn, StepResult};
use crate::domain::Visitor;
use crate::domain::signin::{Attempt, Step};
use crate::domain::users::User;

#[derive(new)]
pub struct CancelDeletionStep {
    signin: Arc<SignIn>,
}

impl CancelDeletionStep {
    async fn at_offer(&self, id: &str, visitor: &Visitor) -> StepResult<(OpenAttempt, User)> {
        let offered = |step| if let Step::CancelDeletion(user) = step { Some(*user) } else { None };
        self.signin.at_step(id, visitor, offered).await
    }

    pub async fn offer(&self, id: &str, visitor: &Visitor) -> StepResult<(Attempt, User)> {
        self.at_offer(id, visitor).await.map(|(open, user)| (open.attempt, user))
    }

    /// The deletion is cancelled when the sign-in finishes.
    pub async fn keep_account(&self, id: &str, visitor: &Visitor) -> StepResult<Progress> {
        let (mut open, user) = self.at_offer(id, visitor).await?;
        open.attempt.evidence.kept_account = Some((&user).into());
        Ok(self.signin.advance(open, visitor).await?)
    }
}
