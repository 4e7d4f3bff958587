//! Work that goes on beside requests.

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::{oneshot, watch};
use tokio::task::JoinHandle;

use crate::domain::{Error, Result};
use crate::flow::Maintenance;
use crate::flow::connections::{PairwiseClients, Reloader};
use crate::flow::messaging::{Outbox, OutboxSender};

/// How soon a message from a command or another node is noticed.
const POLL: Duration = Duration::from_secs(1);
const MAINTENANCE_EVERY: Duration = Duration::from_secs(60);
const RELOAD_POLL: Duration = Duration::from_millis(500);
const STOP_GRACE: Duration = Duration::from_secs(3);

pub struct Job {
    stop: oneshot::Sender<()>,
    task: JoinHandle<()>,
}

/// One round of a job. It says whether there is more to do at once.
trait PeriodicTask: Send + Sync + 'static {
    const NAME: &str;

    fn run(&self) -> impl Future<Output = Result<bool>> + Send;
}

impl<C: OutboxSender> PeriodicTask for Outbox<C> {
    const NAME: &str = "outbox";

    async fn run(&self) -> Result<bool> {
        self.send_due().await
    }
}

impl PeriodicTask for Maintenance {
    const NAME: &str = "maintenance";

    async fn run(&self) -> Result<bool> {
        self.run_due_tasks().await
    }
}

impl PeriodicTask for Arc<Reloader> {
    const NAME: &str = "reload";

    async fn run(&self) -> Result<bool> {
        let reloader = self.clone();
        tokio::task::spawn_blocking(move || reloader.poll())
            .await
            .map(|()| false)
            .map_err(Error::internal)
    }
}

impl PeriodicTask for PairwiseClients {
    const NAME: &str = "pairwise clients";

    async fn run(&self) -> Result<bool> {
        self.review().await.map(|()| false)
    }
}

impl Job {
    pub fn review(clients: PairwiseClients) -> Self {
        Self::repeat(clients, POLL, None)
    }

    pub fn watch(reloader: Arc<Reloader>) -> Self {
        Self::repeat(reloader, RELOAD_POLL, None)
    }

    pub fn send(outbox: Outbox<impl OutboxSender>) -> Self {
        let queued = outbox.queued();
        Self::repeat(outbox, POLL, Some(queued))
    }

    /// As often as keys are to rotate, if that is more often than usual.
    pub fn maintain(maintenance: Maintenance) -> Self {
        let pause = maintenance
            .rotates_keys_every()
            .map_or(MAINTENANCE_EVERY, |every| every.min(MAINTENANCE_EVERY));
        Self::repeat(maintenance, pause, None)
    }

    fn repeat<R: PeriodicTask>(
        periodic_task: R,
        pause: Duration,
        mut wake_up: Option<watch::Receiver<()>>,
    ) -> Self {
        let (stop, mut stopped) = oneshot::channel();
        let task = tokio::spawn(async move {
            loop {
                let has_more = periodic_task.run().await.unwrap_or_else(|error| {
                    tracing::warn!(
                        job = R::NAME,
                        cause = error.to_string(),
                        "a job failed, and will run again"
                    );
                    false
                });
                tokio::select! {
                    biased;
                    _ = &mut stopped => return,
                    () = std::future::ready(()), if has_more => {}
                    Some(()) = async { wake_up.as_mut()?.changed().await.ok() } => {}
                    () = tokio::time::sleep(pause) => {}
                }
            }
        });
        Self { stop, task }
    }

    /// Gives a round that is under way a moment to end. What it leaves is taken up at the next start.
    pub async fn stop(mut self) {
        drop(self.stop);
        if tokio::time::timeout(STOP_GRACE, &mut self.task).await.is_err() {
            self.task.abort();
        }
    }
}
