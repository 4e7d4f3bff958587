//! How each kind of message in the outbox is delivered.

use std::sync::Arc;

use anyhow::{Context, ensure};
use serde_json::{Value, json};

use super::outbox::Courier;
use crate::domain::connection::Revocation;
use crate::domain::messaging::{Announcement, Letter, Webhook};
use crate::domain::oauth::LogoutNotice;
use crate::domain::user::AccountView;
use crate::flow::apps::Apps;
use crate::flow::tokens::Tokens;
use crate::notify::{AppNotifier, Mailer};
use crate::render::Renderer;
use crate::store::sql::engine::Store;
use crate::upstream::Providers;

pub struct MailCourier {
    pub renderer: Arc<Renderer>,
    pub mailer: Mailer,
}

impl Courier for MailCourier {
    type Message = Letter;

    async fn deliver(&self, letter: &Letter) -> anyhow::Result<()> {
        self.mailer.send(&letter.to, self.renderer.mail(letter)?).await?;
        tracing::info!(kind = <&str>::from(letter.kind), "mail sent");
        Ok(())
    }
}

pub struct LogoutCourier {
    pub apps: Apps,
    pub tokens: Tokens,
    pub notifier: Arc<AppNotifier>,
}

impl Courier for LogoutCourier {
    type Message = LogoutNotice;

    /// Each try gets a new token, since one lasts only minutes.
    async fn deliver(&self, notice: &LogoutNotice) -> anyhow::Result<()> {
        let Some(app) = &self.apps.find(&notice.app).await? else { return Ok(()) };
        let Some(uri) = &app.backchannel_logout_uri else { return Ok(()) };
        let token = self.tokens.logout_token(app, notice).await?;
        self.notifier.send_logout(uri, &token).await.with_context(|| format!("app {}", app.id))
    }
}

pub struct RevocationCourier {
    pub store: Store,
    pub providers: Providers,
}

impl Courier for RevocationCourier {
    type Message = Revocation;

    async fn deliver(&self, Revocation { identity, tokens }: &Revocation) -> anyhow::Result<()> {
        // Revoking would end the new link's tokens too.
        if self.store.read().identity_owner(identity).await?.is_some() {
            return Ok(());
        }
        let mut at_its_server = self.providers.all();
        at_its_server.retain(|provider| provider.authority == identity.authority);
        ensure!(!at_its_server.is_empty(), "the provider {} is not set up", identity.provider);
        // Only the client that was given them can revoke them.
        let mut clients = at_its_server.iter().filter_map(|provider| provider.oauth());
        match clients.find(|client| client.has_client(&tokens.client_id)) {
            Some(client) => client.revoke(tokens).await,
            None => Ok(()),
        }
    }
}

pub struct WebhookCourier {
    pub store: Store,
    pub webhook: Webhook,
    pub notifier: Arc<AppNotifier>,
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
