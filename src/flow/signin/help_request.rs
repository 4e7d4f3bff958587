//! Asking an admin, from a step that cannot be passed or after `account_exists`.

use std::sync::Arc;

use derive_new::new;
use serde_json::json;

use super::attempts::{SignIn, StepResult, plea, refusal_key};
use crate::crypto::fingerprint;
use crate::domain::audit::{Event, Grounds};
use crate::domain::signin::{LIFETIME, MAX_FOR_ONE_ACCOUNT, Plea, Step};
use crate::domain::{Code, Error, FieldError, Visitor};
use crate::store::sql::engine::Store;
use crate::store::state::SharedState;

const MAX_NOTE_CHARS: usize = 1000;

#[derive(new)]
pub struct HelpRequests {
    store: Store,
    state: SharedState,
    signin: Arc<SignIn>,
}

impl HelpRequests {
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
        let (open, (user, lacks_factor)) = self.signin.at_step(id, visitor, stuck).await?;
        let rule = self
            .signin
            .assess(&open.attempt, visitor)
            .await?
            .decision
            .map(|decision| decision.rule);
        Ok(plea(open.attempt, &user, rule, lacks_factor))
    }

    pub async fn ask_admin(
        &self,
        attempt: Option<&str>,
        note: &str,
        visitor: &Visitor,
    ) -> StepResult<()> {
        self.signin.throttle(visitor).await?;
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
        let topic = &fingerprint(
            &json!([plea.lacks_factor, identity.map(|at| [&at.authority, &at.subject])])
                .to_string(),
        );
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
