//! What comes due with time. Any number of nodes may do it at once.

use std::time::Duration;

use super::keys::Keys;
use super::post::Post;
use super::registrations;
use crate::domain::Result;
use crate::domain::linking::Policy;
use crate::store::sql::Store;

pub struct Upkeep {
    pub store: Store,
    pub keys: Keys,
    pub policy: Policy,
    pub post: Post,
    pub rotate_every: Option<Duration>,
    pub session_idle: Duration,
    pub audit_retention: Duration,
}

impl Upkeep {
    /// Says whether there may be more.
    pub async fn do_what_is_due(&self) -> Result<bool> {
        if registrations::expire(&self.store, &self.policy, &self.post).await? {
            return Ok(true);
        }
        if let Some(every) = self.rotate_every {
            self.keys.rotate_if_due(every).await?;
        }
        // First, so that no event is swept before it is counted.
        if self.store.write(|tx| async move { tx.count_events().await }).await? {
            return Ok(true);
        }
        self.store
            .write(|tx| async move {
                tx.sweep(tx.now - self.session_idle, tx.now - self.audit_retention).await
            })
            .await
    }
}
