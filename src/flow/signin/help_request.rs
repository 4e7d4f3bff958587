//! Asking an admin, from a step that cannot be passed or after `account_exists`.

use super::service::{SignIn, StepResult};
use crate::crypto::fingerprint;
use crate::domain::audit::{Event, Grounds};
use crate::domain::connection::Arrival;
use crate::domain::signin::linking::Rule;
use crate::domain::signin::{Attempt, LIFETIME, MAX_FOR_ONE_ACCOUNT, Plea, Step};
use crate::domain::user::User;
use crate::domain::{Code, Error, FieldError, Result, Visitor};
use crate::store::state::encode;

const MAX_NOTE_CHARS: usize = 1000;

fn refusal_key(visitor: &Visitor) -> String {
    format!("refused:{}", fingerprint(&visitor.browser.mark))
}

fn plea(attempt: Attempt, user: &User, rule: Option<Rule>, lacks_factor: bool) -> Plea {
    Plea {
        account: user.into(),
        lacks_factor,
        arrival: attempt.arrival.map(|arrival| Arrival { other_addresses: Vec::new(), ..arrival }),
        rule,
        methods: attempt.evidence.methods,
        locale: attempt.locale,
        note: None,
        ip: None,
    }
}

impl SignIn {
    /// The attempt is over, so what an admin would need is kept for this browser a little longer.
    pub(super) async fn keep_refusal(
        &self,
        attempt: Attempt,
        user: &User,
        visitor: &Visitor,
    ) -> Result<()> {
        let plea = plea(attempt, user, Some(Rule::Never), false);
        self.state
            .put_for(&visitor.client.network(), &refusal_key(visitor), &encode(&plea)?, LIFETIME)
            .await
    }

    /// What would be asked: about this attempt, or with none about the browser's last refusal.
    pub async fn plea(&self, attempt: Option<&str>, visitor: &Visitor) -> StepResult<Plea> {
        let Some(id) = attempt else {
            return Ok(self.state.get_json(&refusal_key(visitor)).await?.ok_or(Code::Expired)?);
        };
        let stuck = |step| match step {
            Step::Prove(owner) => Some((owner.user, false)),
            Step::SecondFactor { user, .. } => Some((*user, true)),
            _ => None,
        };
        let (open, (user, lacks_factor)) = self.at_step(id, visitor, stuck).await?;
        let rule =
            self.assess(&open.attempt, visitor).await?.decision.map(|decision| decision.rule);
        Ok(plea(open.attempt, &user, rule, lacks_factor))
    }

    pub async fn ask_admin(
        &self,
        attempt: Option<&str>,
        note: &str,
        visitor: &Visitor,
    ) -> StepResult<()> {
        self.throttle(visitor).await?;
        let mut plea = self.plea(attempt, visitor).await?;
        if note.chars().count() > MAX_NOTE_CHARS {
            return Err(FieldError::new("note", "too_long").with_limit(MAX_NOTE_CHARS).into());
        }
        let note: String = note.trim().chars().filter(|c| *c == '\n' || !c.is_control()).collect();
        (plea.note, plea.ip) = (
            Some(note).filter(|note| !note.is_empty()),
            visitor.client.ip.map(|ip| ip.to_string()),
        );
        let identity = plea.arrival.as_ref().and_then(|arrival| arrival.identity.as_ref());
        let topic = &fingerprint(&format!(
            "{} {:?}",
            plea.lacks_factor,
            identity.map(|at| (&at.authority, &at.subject))
        ));
        let (plea, key) = (&plea, plea.account.user);
        let asking = self.store.write(|tx| async move {
            if !tx.lock_users(&[key]).await?.iter().any(|user| plea.account == user.into()) {
                return Err(Code::Expired.into());
            }
            if tx.add_help_request(topic, plea).await? {
                return Ok(());
            }
            // Whoever has passed the first step is not crowded out by those who have not.
            if !plea.lacks_factor
                && tx.count_help_requests(Some(key)).await? > MAX_FOR_ONE_ACCOUNT as u64
            {
                return Err(Error::Limited { retry_after: LIFETIME, is_rate: true });
            }
            let event = Event::HelpAsked {
                rule: plea.rule,
                grounds: Grounds::of(plea.arrival.as_ref(), None),
            };
            tx.record(Some(key), &event, &visitor.actor()).await
        });
        Ok(asking.await?)
    }
}
