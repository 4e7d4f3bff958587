//! The step before a second account is created. If another of the person's emails at the provider
//! already has an account, Braid offers to use that account instead.

use std::sync::Arc;

use derive_new::new;

use super::attempts::{OpenAttempt, Progress, SignIn, StepResult};
use crate::domain::Visitor;
use crate::domain::signin::{Attempt, Step};
use crate::domain::users::EmailWithStanding;

#[derive(new)]
pub struct OfferStep {
    signin: Arc<SignIn>,
}

impl OfferStep {
    async fn at_offer(
        &self,
        id: &str,
        visitor: &Visitor,
    ) -> StepResult<(OpenAttempt, EmailWithStanding)> {
        self.signin
            .at_step(id, visitor, |step| {
                if let Step::Offer(address) = step { Some(address) } else { None }
            })
            .await
    }

    /// Returns the attempt, and the email that already has an account.
    pub async fn offer(
        &self,
        id: &str,
        visitor: &Visitor,
    ) -> StepResult<(Attempt, EmailWithStanding)> {
        self.at_offer(id, visitor).await.map(|(open, address)| (open.attempt, address))
    }

    /// Accepting only changes which email the external profile carries. The linking rules then
    /// decide as usual.
    pub async fn answer_offer(
        &self,
        id: &str,
        accepts: bool,
        visitor: &Visitor,
    ) -> StepResult<Progress> {
        let (mut open, address) = self.at_offer(id, visitor).await?;
        match open.attempt.external_profile_mut() {
            Some(external) if accepts => external.address = Some(address),
            _ => open.attempt.evidence.declined_offer = true,
        }
        Ok(self.signin.advance(open, visitor).await?)
    }
}
