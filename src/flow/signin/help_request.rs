//! Asking an admin for help, from a step that the person cannot pass or after an `account_exists` refusal.

use std::sync::Arc;

use derive_new::new;
use serde_json::json;

use super::attempts::{SignIn, StepResult, help_details, refusal_key};
use crate::crypto::fingerprint;
use crate::domain::audit::{Event, LinkingFacts};
use crate::domain::signin::{HelpRequestDetails, LIFETIME, MAX_HELP_REQUESTS_PER_ACCOUNT, Step};
use crate::domain::{Error, ErrorCode, FieldError, Visitor};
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
    /// Returns what a help request would contain. It is about `attempt`, or about the browser's
    /// last refusal if `attempt` is `None`.
    pub async fn help_details(
        &self,
        attempt: Option<&str>,
        visitor: &Visitor,
    ) -> StepResult<HelpRequestDetails> {
        let Some(id) = attempt else {
            return Ok(self
                .state
                .get_json(&refusal_key(visitor))
                .await?
                .ok_or(ErrorCode::Expired)?);
        };
        let stuck = |step| match step {
            Step::Prove(owner) => Some((owner.user, false)),
            Step::SecondFactor { user, .. } => Some((*user, true)),
            _ => None,
        };
        let (open, (user, lacks_factor)) = self.signin.at_step(id, visitor, stuck).await?;
        let rule = self
            .signin
            .next_step(&open.attempt, visitor)
            .await?
            .decision
            .map(|decision| decision.rule);
        Ok(help_details(open.attempt, &user, rule, lacks_factor))
    }

    pub async fn ask_admin(
        &self,
        attempt: Option<&str>,
        note: &str,
        visitor: &Visitor,
    ) -> StepResult<()> {
        self.signin.throttle(visitor).await?;
        let mut help_details = self.help_details(attempt, visitor).await?;
        if note.chars().count() > MAX_NOTE_CHARS {
            return Err(FieldError::new("note", "too_long").with_limit(MAX_NOTE_CHARS).into());
        }
        let note: String = note.trim().chars().filter(|c| *c == '\n' || !c.is_control()).collect();
        help_details.note = Some(note).filter(|note| !note.is_empty());
        help_details.ip = visitor.client.ip.map(|ip| ip.to_string());
        let identity =
            help_details.external.as_ref().and_then(|external| external.identity.as_ref());
        let topic = &fingerprint(
            &json!([help_details.lacks_factor, identity.map(|at| [&at.authority, &at.subject])])
                .to_string(),
        );
        let help_details = &help_details;
        let key = help_details.account.user;
        let asking = self.store.write(|tx| async move {
            if !tx.lock_users(&[key]).await?.iter().any(|user| help_details.account == user.into())
            {
                return Err(ErrorCode::Expired.into());
            }
            if tx.add_help_request(topic, help_details).await? {
                return Ok(());
            }
            // A person who lacks only the second factor has passed the first. They are exempt from
            // the limit, so that requests from people who have proved nothing cannot block theirs.
            if !help_details.lacks_factor
                && tx.count_help_requests(Some(key)).await? > MAX_HELP_REQUESTS_PER_ACCOUNT as u64
            {
                return Err(Error::Limited { retry_after: LIFETIME, is_rate: true });
            }
            let event = Event::HelpAsked {
                rule: help_details.rule,
                linking_facts: LinkingFacts::of(help_details.external.as_ref(), None),
            };
            tx.record(Some(key), &event, &visitor.actor()).await
        });
        Ok(asking.await?)
    }
}
