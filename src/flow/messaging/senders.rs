//! Sends the mail and the webhook messages that wait in the outbox.

use std::sync::Arc;

use anyhow::Context;
use derive_new::new;
use serde_json::{Value, json};

use super::outbox::Courier;
use crate::domain::messaging::{Announcement, Letter, Webhook};
use crate::domain::user::AccountView;
use crate::notify::{AppNotifier, Mailer};
use crate::render::Renderer;
use crate::store::sql::engine::Store;

#[derive(new)]
pub struct MailCourier {
    renderer: Arc<Renderer>,
    mailer: Mailer,
}

impl Courier for MailCourier {
    type Message = Letter;

    async fn deliver(&self, letter: &Letter) -> anyhow::Result<()> {
        self.mailer.send(&letter.to, self.renderer.mail(letter)?).await?;
        tracing::info!(kind = <&str>::from(letter.kind), "mail sent");
        Ok(())
    }
}

#[derive(new)]
pub struct WebhookCourier {
    store: Store,
    webhook: Webhook,
    notifier: Arc<AppNotifier>,
}

impl Courier for WebhookCourier {
    type Message = Announcement;

    fn lane(&self) -> &str {
        &self.webhook.name
    }

    /// With the user as they are now, so that a late message undoes nothing at its receiver.
    async fn deliver(&self, news: &Announcement) -> anyhow::Result<()> {
        let (reads, mut data) = (self.store.read(), Value::from(news.facts.clone()));
        data["user"] = Value::Null;
        if let Some(key) = news.user
            && let Some(user) = reads.user(key).await?
        {
            data["user"] = json!(AccountView::from(reads.account(user).await?));
        }
        let payload = json!({ "type": news.topic, "timestamp": news.at.to_string(), "data": data });
        let telling =
            self.notifier.tell(&self.webhook.endpoint, &news.id, &payload, self.store.now());
        let told = telling.await;
        let failure = &told.as_ref().err().map(|cause| format!("{cause:#}"));
        self.store
            .write(|tx| async move { tx.note_delivery_try(&news.id, failure.as_deref()).await })
            .await?;
        told.with_context(|| format!("webhook {}", self.webhook.name))
    }
}
