//! Sends the logout tokens that wait in the outbox (OpenID Connect Back-Channel Logout).

use std::sync::Arc;

use anyhow::Context;
use derive_new::new;

use crate::domain::oauth::BackchannelLogout;
use crate::flow::apps::Apps;
use crate::flow::messaging::OutboxSender;
use crate::flow::tokens::Tokens;
use crate::notify::AppNotifier;

#[derive(new)]
pub struct LogoutSender {
    apps: Apps,
    tokens: Tokens,
    notifier: Arc<AppNotifier>,
}

impl OutboxSender for LogoutSender {
    type Message = BackchannelLogout;

    /// Each attempt signs a new logout token, because a logout token expires within minutes.
    async fn deliver(&self, notice: &BackchannelLogout) -> anyhow::Result<()> {
        let Some(app) = &self.apps.find(&notice.app).await? else { return Ok(()) };
        let Some(uri) = &app.backchannel_logout_uri else { return Ok(()) };
        let token = self.tokens.logout_token(app, notice).await?;
        self.notifier.send_logout(uri, &token).await.with_context(|| format!("app {}", app.id))
    }
}
