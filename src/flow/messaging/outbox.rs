//! Delivers the messages in the outbox. Delivery is at least once, and a lease keeps two nodes from
//! sending the same message at the same time.

use std::time::Duration;

use anyhow::Context;
use derive_new::new;
use futures_util::future::join_all;

use crate::domain::audit::Event;
use crate::domain::{Actor, Result, text};
use crate::notify::SEND_TIMEOUT;
use crate::store::sql::engine::Store;
use crate::store::sql::messaging::{Message, Queued};

const BATCH: u64 = 8;
/// If the node that leased a message dies, another node can send the message after this time.
const LEASE: Duration = SEND_TIMEOUT.saturating_add(Duration::from_secs(10));
pub(in crate::flow) const GIVE_UP_AFTER: Duration = Duration::from_secs(3 * 24 * 3600);

/// Delivers one kind of message. Each sender has its own [`Outbox`], so that a slow one delays no other.
pub trait OutboxSender: Send + Sync + 'static {
    type Message: Message;

    fn receiver(&self) -> &str {
        ""
    }

    fn deliver(&self, message: &Self::Message) -> impl Future<Output = anyhow::Result<()>> + Send;

    /// Returns the audit event for a message that was never delivered, if nothing else records that.
    fn given_up(&self, _message: &Self::Message) -> Option<Event> {
        None
    }
}

#[derive(new)]
pub struct Outbox<C> {
    store: Store,
    sender: C,
}

/// Returns the delay before a retry: a tenth of the message's age, within bounds. A short outage
/// then delays the message little, and a long one costs few tries.
fn retry_delay(age: Duration) -> Duration {
    (age / 10).clamp(Duration::from_secs(2), Duration::from_secs(15 * 60))
}

impl<C: OutboxSender> Outbox<C> {
    /// Returns a channel that signals each time this process queues a message.
    pub fn queued(&self) -> tokio::sync::watch::Receiver<()> {
        self.store.queued()
    }

    /// Tries to send one batch of due messages. Returns whether there may be more.
    pub async fn send_due(&self) -> Result<bool> {
        let due = self.store.read().due(self.sender.receiver(), self.store.now(), BATCH).await?;
        join_all(due.iter().map(|queued| self.lease_and_send(queued)))
            .await
            .into_iter()
            .collect::<Result<()>>()?;
        Ok(!due.is_empty())
    }

    async fn lease_and_send(&self, queued: &Queued<C::Message>) -> Result<()> {
        let key = queued.key;
        let kind = C::Message::KIND;
        if !self
            .store
            .write(|tx| async move { tx.lease_queued(queued, tx.now + LEASE).await })
            .await?
        {
            return Ok(());
        }
        let mut event = None;
        if let Err(error) = self.send(queued).await {
            let age = self.store.now().since(queued.created_at);
            let cause = format!("{error:#}");
            if age < GIVE_UP_AFTER {
                tracing::warn!(
                    key,
                    tries = queued.tries + 1,
                    cause,
                    "a {kind} will be tried again"
                );
                let failure = &text::single_line(&cause);
                return self
                    .store
                    .write(|tx| async move {
                        tx.postpone_queued(key, tx.now + retry_delay(age), failure.clone()).await
                    })
                    .await;
            }
            tracing::error!(key, cause, "gave up on a {kind} after three days");
            event = queued.message.as_ref().and_then(|message| self.sender.given_up(message));
        }
        let event = &event;
        self.store
            .write(|tx| async move {
                if let Some(event) = event {
                    tx.record(None, event, &Actor::System).await?;
                }
                tx.remove_queued(key).await
            })
            .await
    }

    async fn send(&self, queued: &Queued<C::Message>) -> anyhow::Result<()> {
        let message =
            queued.message.as_ref().context("it was queued by another version of Braid")?;
        self.sender.deliver(message).await
    }
}
