//! Work that goes on beside requests.

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::{oneshot, watch};
use tokio::task::JoinHandle;

use crate::domain::{Error, Result};
use crate::flow::Upkeep;
use crate::flow::connections::{PairwiseClients, Reloader};
use crate::flow::messaging::{Courier, Outbox};

/// How soon a message from a command or another node is noticed.
const POLL: Duration = Duration::from_secs(1);
const UPKEEP_EVERY: Duration = Duration::from_secs(60);
const LOOK_EVERY: Duration = Duration::from_millis(500);
const STOP_GRACE: Duration = Duration::from_secs(3);

pub struct Job {
    stop: oneshot::Sender<()>,
    task: JoinHandle<()>,
}

/// One round of a job. It says whether there is more to do at once.
trait Round: Send + Sync + 'static {
    const NAME: &str;

    fn run(&self) -> impl Future<Output = Result<bool>> + Send;
}

impl<C: Courier> Round for Outbox<C> {
    const NAME: &str = "outbox";

    async fn run(&self) -> Result<bool> {
        self.send_due().await
    }
}

impl Round for Upkeep {
    const NAME: &str = "upkeep";

    async fn run(&self) -> Result<bool> {
        self.do_what_is_due().await
    }
}

impl Round for Arc<Reloader> {
    const NAME: &str = "reload";

    async fn run(&self) -> Result<bool> {
        let reloader = self.clone();
        tokio::task::spawn_blocking(move || reloader.look())
            .await
            .map(|()| false)
            .map_err(Error::internal)
    }
}

impl Round for PairwiseClients {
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
        Self::repeat(reloader, LOOK_EVERY, None)
    }

    pub fn send(outbox: Outbox<impl Courier>) -> Self {
        let queued = outbox.queued();
        Self::repeat(outbox, POLL, Some(queued))
    }

    /// As often as keys are to rotate, if that is more often than usual.
    pub fn keep_up(upkeep: Upkeep) -> Self {
        let pause =
            upkeep.rotates_keys_every().map_or(UPKEEP_EVERY, |every| every.min(UPKEEP_EVERY));
        Self::repeat(upkeep, pause, None)
    }

    fn repeat<R: Round>(round: R, pause: Duration, mut alarm: Option<watch::Receiver<()>>) -> Self {
        let (stop, mut stopped) = oneshot::channel();
        let task = tokio::spawn(async move {
            loop {
                let has_more = round.run().await.unwrap_or_else(|error| {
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
                    Some(()) = async { alarm.as_mut()?.changed().await.ok() } => {}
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
