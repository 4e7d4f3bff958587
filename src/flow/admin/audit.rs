//! Reads the audit log, and explains what account linking would decide for a given sign-in.

use std::sync::Arc;

use derive_new::new;
use serde::Serialize;
use serde_json::Value;
use strum::VariantNames;
use utoipa::ToSchema;

use super::directory::UserDirectory;
use crate::domain::audit::{Event, StoredEvent};
use crate::domain::connections::{ExternalProfile, ProviderIdentity};
use crate::domain::signin::linking::{Explanation, LinkingPolicy, Rule};
use crate::domain::signin::{Purpose, linking};
use crate::domain::users::EmailWithStanding;
use crate::domain::{ActorType, Error, Page, PageRequest, Result, text};
use crate::store::sql::audit::EventFilter;
use crate::store::sql::engine::Store;
use crate::upstream::ProviderRegistry;

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct EventView {
    pub id: i64,
    pub at: String,
    pub kind: String,
    pub user_id: Option<String>,
    /// The user's current primary email.
    pub user_email: Option<String>,
    /// Set if an admin caused the event: the admin's user id, `app:` followed by an app's id,
    /// `command`, `setup link` or `first_admin`.
    pub actor: Option<String>,
    /// The kind of actor that caused the event. Null for events that Braid 0.1.0 recorded.
    pub actor_type: Option<ActorType>,
    pub ip: Option<String>,
    #[schema(value_type = Object)]
    pub detail: Value,
    /// An explanation of the linking rule that `detail` names, if it names one.
    pub reason: Option<&'static str>,
}

#[derive(new)]
pub struct AuditLog {
    store: Store,
    policy: LinkingPolicy,
    providers: ProviderRegistry,
    directory: Arc<UserDirectory>,
}

impl AuditLog {
    /// Returns events, newest first. A user's events include the events of accounts merged into theirs.
    pub async fn events(
        &self,
        user: Option<&str>,
        kind: Option<&str>,
        page: &PageRequest,
    ) -> Result<Page<EventView>> {
        if kind.is_some_and(|kind| !Event::VARIANTS.contains(&kind)) {
            return Err(Error::invalid("kind", "unknown_kind"));
        }
        let reads = self.store.read();
        let mut filter = EventFilter { user: None, kind: kind.map(String::from) };
        if let Some(name) = user {
            filter.user = Some(
                self.directory.find_user(name).await?.ok_or(Error::invalid("user", "no_user"))?.key,
            );
        }
        let Page { items: events, next_cursor } = reads.events(&filter, page).await?;
        let mut items = Vec::new();
        for event in events {
            let (user, emails) = match event.user {
                Some(key) => (reads.user_or_alias(key).await?, reads.emails(key).await?),
                None => Default::default(),
            };
            items.push(EventView {
                id: event.key,
                at: event.at.to_string(),
                kind: event.kind,
                user_id: user.map(|(user, _)| user.id).or_else(|| {
                    event.detail[StoredEvent::DELETED_USER_ID].as_str().map(String::from)
                }),
                user_email: emails.into_iter().find(|own| own.primary).map(|own| own.email.into()),
                actor: event.actor,
                actor_type: event.actor_type,
                ip: event.ip,
                reason: event.detail["rule"]
                    .as_str()
                    .and_then(|rule| rule.parse().ok())
                    .map(Rule::reason),
                detail: event.detail,
            });
        }
        Ok(Page { items, next_cursor })
    }

    /// Returns what account linking would decide if this identity signed in now. Changes nothing.
    pub async fn explain(
        &self,
        provider: &str,
        subject: &str,
        address: Option<EmailWithStanding>,
    ) -> Result<Explanation> {
        let provider =
            self.providers.get(provider).ok_or(Error::invalid("provider", "provider"))?;
        if !text::is_identifier(subject) {
            return Err(Error::invalid("subject", "identifier"));
        }
        let identity = ProviderIdentity {
            provider: provider.id.clone(),
            authority: provider.authority.clone(),
            subject: subject.to_owned(),
        };
        let external =
            ExternalProfile { identity: Some(identity), ..ExternalProfile::from_email(address) };
        let matched = self.store.read().matched_users(Some(&external), None).await?;
        Ok(linking::decide(&external, &matched, &Purpose::SignIn, &self.policy).into())
    }
}
