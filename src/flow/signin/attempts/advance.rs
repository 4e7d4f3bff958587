//! Takes an attempt as far as its evidence carries it.

use super::progress::{Halt, Progress, StepPage, StepResult};
use super::service::SignIn;
use super::state::Open;
use crate::domain::connection::Arrival;
use crate::domain::signin::linking::{AddressOwner, Known, Policy};
use crate::domain::signin::{Action, Attempt, Protection, Step, Verdict};
use crate::domain::user::{Account, Address, Pair, User};
use crate::domain::{Code, Result, Visitor, signin};
use crate::flow::users::first_admin;
use crate::store::sql::engine::Reads;

impl SignIn {
    pub(in crate::flow) async fn assess(
        &self,
        attempt: &Attempt,
        visitor: &Visitor,
    ) -> Result<Verdict> {
        let reads = self.store.read();
        let known = reads.known(attempt.arrival(), attempt.named_user()).await?;
        self.judge(reads, attempt, &known, visitor).await
    }

    /// The only source of a verdict, so that none says "finish" without having passed the guard.
    pub(in crate::flow) async fn judge(
        &self,
        reads: &Reads,
        attempt: &Attempt,
        known: &Known,
        visitor: &Visitor,
    ) -> Result<Verdict> {
        let policy = Policy {
            no_self_registration: !self.ways.allows_self_registration(),
            ..self.policy.clone()
        };
        let verdict = signin::next(attempt, known, &policy, self.store.now());
        if let Some(users) = verdict.step.merging()
            && let Some(step) = self.before_merging(reads, attempt, users).await?
        {
            return Ok(Verdict { step, ..verdict });
        }
        let Step::Finish(action) = verdict.step else { return Ok(verdict) };
        if attempt.provider().is_some_and(|id| self.providers.get(id).is_none()) {
            return Ok(Verdict { step: Step::Refuse(Code::ExternalLoginFailed), ..verdict });
        }
        let mut protection = match action.account() {
            Some(user) => self.factors.protection(reads, user, visitor).await?,
            None => Protection {
                role_requires_one: self.factor_policy.is_required_for(self.users.default_roles()),
                ..Protection::default()
            },
        };
        let brings_one =
            |arrival: &Arrival| self.factor_policy.is_required_for(&arrival.entitlements.roles);
        protection.role_requires_one |= attempt.arrival().is_some_and(brings_one);
        protection.role_requires_one |=
            self.becomes_admin_who_needs_factor(reads, attempt, &action).await?;
        Ok(Verdict { step: signin::guard(action, attempt, protection), ..verdict })
    }

    /// The first admin sets up a required factor now, or their new session would not count.
    async fn becomes_admin_who_needs_factor(
        &self,
        reads: &Reads,
        attempt: &Attempt,
        action: &Action,
    ) -> Result<bool> {
        let Some(email) = &self.first_admin else { return Ok(false) };
        if !self.factor_policy.is_required_for(&[Account::ADMIN_ROLE.to_owned()]) {
            return Ok(false);
        }
        let arriving = attempt.arrival().and_then(|arrival| arrival.address.as_ref());
        let mut is_theirs = !matches!(action, Action::SignIn(_))
            && arriving == Some(&Address::verified(email.clone()));
        if let Some(user) = action.account() {
            is_theirs |= first_admin::has_verified(reads, user.key, email).await?;
        }
        Ok(is_theirs && !first_admin::has_admin(reads).await?)
    }

    pub(in crate::flow) async fn advance(
        &self,
        mut open: Open,
        visitor: &Visitor,
    ) -> Result<Progress> {
        // `finish` decides for itself. It is asked second only if something must be done before it.
        let is_direct =
            open.is_new() && !open.attempt.channel.is_exchange() && !self.hooks.has_before_signup();
        let mut verdict = match is_direct {
            true => match self.finish(&open.attempt, visitor).await? {
                Ok(finished) => return Ok(Progress::Finished(finished.into())),
                Err(verdict) => verdict,
            },
            false => self.assess(&open.attempt, visitor).await?,
        };
        if let Step::Finish(action) = &verdict.step {
            let mut attempt = self.attempts.close(open).await?;
            if let Some(arrival) = attempt.arrival().filter(|_| action.is_signup()) {
                let claims = self
                    .hooks
                    .before_signup(&arrival.new_user(), arrival.identity.as_ref(), &visitor.client)
                    .await?;
                attempt.evidence.signup_claims = Some(claims);
            }
            if attempt.channel.is_exchange() {
                return self.hold(attempt).await;
            }
            match self.finish(&attempt, visitor).await? {
                Ok(finished) => return Ok(Progress::Finished(finished.into())),
                Err(changed) => (open, verdict) = (attempt.into(), changed),
            }
        }
        let page = match verdict.step {
            Step::AskEmail => StepPage::AskEmail,
            Step::Offer(_) => StepPage::Offer,
            Step::Prove(_) => StepPage::Prove,
            Step::SecondFactor { .. } => StepPage::SecondFactor,
            Step::Enrol(_) => StepPage::Enrol,
            Step::ConfirmMerge(_) => StepPage::Merge,
            Step::Refuse(code) => return self.refuse(open, verdict.decision, code, visitor).await,
            Step::Finish(_) => return Err(Code::Expired.into()),
        };
        self.attempts.save(&open, &visitor.client).await?;
        Ok(Progress::ToStep { page, attempt: open.attempt.id, failure: None })
    }

    /// This browser's attempt, if it is at a step that `expected` takes.
    pub(in crate::flow) async fn at_step<T>(
        &self,
        id: &str,
        visitor: &Visitor,
        expected: impl FnOnce(Step) -> Option<T>,
    ) -> StepResult<(Open, T)> {
        let Some(open) = self.attempts.open(id, &visitor.browser).await? else {
            return Err(Halt::Elsewhere(self.after_the_end(id, visitor).await?));
        };
        match expected(self.assess(&open.attempt, visitor).await?.step) {
            Some(step) => Ok((open, step)),
            None => Err(Halt::Elsewhere(self.advance(open, visitor).await?)),
        }
    }

    /// What a spent or expired id leads to. After Back or a reload the person has signed in since
    /// it was issued, and simply goes on.
    pub(in crate::flow) async fn after_the_end(
        &self,
        ticket: &str,
        visitor: &Visitor,
    ) -> Result<Progress> {
        let ticket = self.tickets.read(ticket).await.ok_or(Code::Expired)?;
        let signed_in = self.sessions.by_cookie(visitor.session_cookie.as_ref()).await?;
        let Some(me) = signed_in.filter(|me| me.session.authentication.at >= ticket.since) else {
            tracing::info!(
                "a sign-in came back late, twice, or without the cookie that it began with on public_url's host"
            );
            return Err(Code::Expired.into());
        };
        Ok(Progress::carry_on(me, ticket.destination))
    }

    pub(in crate::flow) async fn at_proof(
        &self,
        id: &str,
        visitor: &Visitor,
    ) -> StepResult<(Open, AddressOwner)> {
        self.at_step(
            id,
            visitor,
            |step| if let Step::Prove(owner) = step { Some(*owner) } else { None },
        )
        .await
    }

    /// What comes before a merge, or even its preview. A trusted browser spares neither factor.
    pub(in crate::flow) async fn before_merging(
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
}
