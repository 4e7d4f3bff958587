//! What comes due with time. Any number of nodes may do it at once.

use std::time::Duration;

use super::keys::Keys;
use crate::domain::Result;
use crate::store::sql::Store;

pub struct Upkeep {
    pub store: Store,
    pub keys: Keys,
    pub rotate_every: Option<Duration>,
}

impl Upkeep {
    pub async fn do_what_is_due(&self) -> Result<()> {
        if let Some(every) = self.rotate_every {
            self.keys.rotate_if_due(every).await?;
        }
        self.store
            .write(|tx| async move {
                tx.sweep_grants().await?;
                tx.sweep_access_tokens().await
            })
            .await
    }
}
