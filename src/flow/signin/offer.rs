//! The step before a second account is created. Braid offers the account that has another of the
//! person's emails at the provider or, if the provider hides their email, the one that this browser
//! has used.

use std::sync::Arc;

use derive_new::new;

use super::attempts::{OpenAttempt, Progress, SignIn, StepResult};
use crate::domain::signin::linking::Outcome;
use crate::domain::signin::{Attempt, Step};
use crate::domain::users::EmailWithStanding;
use crate::domain::{ErrorCode, Result, Visitor};
use crate::flow::sessions::Sessions;

#[derive(new)]
pub struct OfferStep {
    sessions: Sessions,
    signin: Arc<SignIn>,
}

impl OfferStep {
    async fn at_offer(
        &self,
        id: &str,
        visitor: &Visitor,
    ) -> StepResult<(OpenAttempt, Option<EmailWithStanding>)> {
        let offered = |step| match step {
            Step::Offer(address) => Some(Some(address)),
            Step::OfferConnect => Some(None),
            _ => None,
        };
        self.signin.at_step(id, visitor, offered).await
    }

    /// Returns the attempt, and the email that already has an account. Without one, the offer is the
    /// browser's account.
    pub async fn offer(
        &self,
        id: &str,
        visitor: &Visitor,
    ) -> StepResult<(Attempt, Option<EmailWithStanding>)> {
        self.at_offer(id, visitor).await.map(|(open, address)| (open.attempt, address))
    }

    /// Whether declining the offer can lead to a new account.
    pub async fn may_sign_up(&self, attempt: &Attempt, visitor: &Visitor) -> Result<bool> {
        let decision = self.signin.next_step(attempt, visitor).await?.decision;
        Ok(!decision.is_some_and(|decision| matches!(decision.outcome, Outcome::Refuse(_))))
    }

    /// Accepting an email only changes which one the external profile carries, and the linking rules
    /// then decide as usual. Accepting the browser's account is a Connect, and needs a recent sign-in.
    pub async fn answer_offer(
        &self,
        id: &str,
        accepts: bool,
        visitor: &Visitor,
    ) -> StepResult<Progress> {
        let (mut open, address) = self.at_offer(id, visitor).await?;
        let attempt = &mut open.attempt;
        match address {
            _ if !accepts => attempt.evidence.declined_offer = true,
            Some(address) => {
                attempt.external_profile_mut().ok_or(ErrorCode::Expired)?.address = Some(address)
            }
            None => {
                let me = self
                    .sessions
                    .by_cookie(visitor.session_cookie.as_ref())
                    .await?
                    .ok_or(ErrorCode::Unauthenticated)?;
                self.sessions.require_fresh(&me)?;
                attempt.connect_to(&me.user, &me.session);
            }
        }
        Ok(self.signin.advance(open, visitor).await?)
    }
}
