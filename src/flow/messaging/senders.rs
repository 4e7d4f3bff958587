//! Sends the mail and the webhook messages that wait in the outbox.

use std::sync::Arc;

use anyhow::{Context, anyhow};
use derive_new::new;
use serde_json::{Value, json};

use super::outbox::OutboxSender;
use crate::domain::audit::Event;
use crate::domain::messaging::{EmailMessage, Webhook, WebhookMessage};
use crate::domain::users::AccountView;
use crate::notify::{AppNotifier, Mailer};
use crate::render::Renderer;
use crate::store::sql::engine::Store;

#[derive(new)]
pub struct MailSender {
    renderer: Arc<Renderer>,
    mailer: Mailer,
}

impl OutboxSender for MailSender {
    type Message = EmailMessage;

    async fn deliver(&self, message: &EmailMessage) -> anyhow::Result<()> {
        let sent = self.mailer.send(&message.to, self.renderer.mail(message)?).await;
        // Mail servers quote the recipient, and the cause is logged and stored unsealed.
        let recipient = format!("{}@{}", message.to.local_part(), message.to.domain());
        sent.map_err(|cause| anyhow!(format!("{cause:#}").replace(&recipient, "the recipient")))?;
        tracing::info!(kind = <&str>::from(message.kind), "mail sent");
        Ok(())
    }

    fn given_up(&self, message: &EmailMessage) -> Option<Event> {
        Some(Event::MailFailed { kind: message.kind })
    }
}

#[derive(new)]
pub struct WebhookSender {
    store: Store,
    webhook: Webhook,
    notifier: Arc<AppNotifier>,
}

impl OutboxSender for WebhookSender {
    type Message = WebhookMessage;

    fn receiver(&self) -> &str {
        &self.webhook.name
    }

    /// The payload has the user's current data, not the data at the time of the event, so that a
    /// late message cannot overwrite newer data at the receiver.
    async fn deliver(&self, message: &WebhookMessage) -> anyhow::Result<()> {
        let reads = self.store.read();
        let mut data = Value::from(message.facts.clone());
        data["user"] = Value::Null;
        if let Some(key) = message.user
            && let Some(user) = reads.user(key).await?
        {
            data["user"] = json!(AccountView::from(reads.account(user).await?));
        }
        let payload =
            json!({ "type": message.topic, "timestamp": message.at.to_string(), "data": data });
        let sending = self.notifier.send_webhook(
            &self.webhook.endpoint,
            &message.id,
            &payload,
            self.store.now(),
        );
        let sent = sending.await;
        let failure = &sent.as_ref().err().map(|cause| format!("{cause:#}"));
        self.store
            .write(
                |tx| async move { tx.record_delivery_try(&message.id, failure.as_deref()).await },
            )
            .await?;
        sent.with_context(|| format!("webhook {}", self.webhook.name))
    }
}
