//! Takes an attempt as far as its evidence carries it.

use super::attempts::Open;
use super::service::{Halt, Progress, SignIn, StepPage, StepResult};
use crate::domain::audit::{Event, Grounds};
use crate::domain::connection::Arrival;
use crate::domain::signin::linking::{Decision, Known, Policy, Rule};
use crate::domain::signin::{Action, Attempt, Protection, Step, Verdict};
use crate::domain::user::{Account, Address};
use crate::domain::{Code, Result, Visitor, signin};
use crate::flow::users::first_admin;
use crate::store::sql::engine::Reads;

impl SignIn {
    pub(super) async fn assess(&self, attempt: &Attempt, visitor: &Visitor) -> Result<Verdict> {
        let reads = self.store.read();
        let known = reads.known(attempt.arrival.as_ref(), attempt.named_user()).await?;
        self.judge(reads, attempt, &known, visitor).await
    }

    /// The only source of a verdict, so that none says "finish" without having passed the guard.
    pub(super) async fn judge(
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
                role_requires_one: self.factors.policy.is_required_for(self.users.default_roles()),
                ..Protection::default()
            },
        };
        let brings_one =
            |arrival: &Arrival| self.factors.policy.is_required_for(&arrival.entitlements.roles);
        protection.role_requires_one |= attempt.arrival.as_ref().is_some_and(brings_one);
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
        if !self.factors.policy.is_required_for(&[Account::ADMIN_ROLE.to_owned()]) {
            return Ok(false);
        }
        let arriving = attempt.arrival.as_ref().and_then(|arrival| arrival.address.as_ref());
        let mut is_theirs = !matches!(action, Action::SignIn(_))
            && arriving == Some(&Address::verified(email.clone()));
        if let Some(user) = action.account() {
            is_theirs |= first_admin::has_verified(reads, user.key, email).await?;
        }
        Ok(is_theirs && !first_admin::has_admin(reads).await?)
    }

    pub(super) async fn advance(&self, mut open: Open, visitor: &Visitor) -> Result<Progress> {
        // `finish` decides for itself. It is asked second only if something must be done before it.
        let is_direct =
            open.is_new() && open.attempt.continues.is_none() && self.hooks.before_signup.is_none();
        let mut verdict = match is_direct {
            true => match self.finish(&open.attempt, visitor).await? {
                Ok(finished) => return Ok(Progress::Finished(finished.into())),
                Err(verdict) => verdict,
            },
            false => self.assess(&open.attempt, visitor).await?,
        };
        if let Step::Finish(action) = &verdict.step {
            let mut attempt = self.attempts.close(open).await?;
            if let Some(arrival) = attempt.arrival.as_ref().filter(|_| action.is_signup()) {
                let claims = self
                    .hooks
                    .before_signup(&arrival.new_user(), arrival.identity.as_ref(), &visitor.client)
                    .await?;
                attempt.evidence.signup_claims = Some(claims);
            }
            if attempt.continues.is_some() {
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
            Step::Choose | Step::Finish(_) => return Err(Code::Expired.into()),
        };
        self.attempts.save(&open, &visitor.client).await?;
        Ok(Progress::ToStep { page, attempt: open.attempt.id, failure: None })
    }

    /// This browser's attempt, if it is at a step that `expected` takes.
    pub(super) async fn at_step<T>(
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
    pub(super) async fn after_the_end(&self, ticket: &str, visitor: &Visitor) -> Result<Progress> {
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

    async fn refuse(
        &self,
        open: Open,
        decision: Option<Decision>,
        code: Code,
        visitor: &Visitor,
    ) -> Result<Progress> {
        let attempt = self.attempts.close(open).await?;
        let rule = decision.as_ref().map(|decision| decision.rule);
        let landed_on = decision.and_then(|decision| decision.user);
        let user = attempt.named_user().or(landed_on.as_ref().map(|user| user.key));
        let mut grounds = Grounds::of(attempt.arrival.as_ref(), None);
        if let Some(email) = &grounds.email {
            let owner = self.store.read().email_owner(email).await?;
            grounds.account_standing =
                owner.filter(|(owner, _)| Some(*owner) == user).map(|(_, standing)| standing);
        }
        let provider = attempt.provider();
        tracing::info!(
            provider,
            rule = rule.map(|rule| rule.as_str()),
            code = code.as_str(),
            "sign-in refused"
        );
        if code == Code::EmailRequired && rule == Some(Rule::New) {
            tracing::warn!(
                provider,
                "accounts.allowed_domains needs a verified address, and there is no mail to verify this one; \
         set mail.url, or the provider's trusted_domains if it checks that domain's addresses"
            );
        }
        if let (Code::AccountExists, Some(user)) = (code, &landed_on) {
            self.keep_refusal(attempt, user, visitor).await?;
        }
        let event = &Event::SignInRefused { rule, grounds, code };
        self.store
            .write(|tx| async move { tx.record(user, event, &visitor.actor()).await })
            .await?;
        Err(code.into())
    }
}
