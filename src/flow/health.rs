//! Whether this node can do its work, and what it has done.

use std::collections::BTreeMap;
use std::time::Duration;

use derive_new::new;

use crate::domain::Result;
use crate::store::sql::engine::Store;
use crate::store::state::SharedState;

const PROBE_LIFETIME: Duration = Duration::from_secs(1);

#[derive(new)]
pub struct Health {
    store: Store,
    state: SharedState,
}

impl Health {
    /// Each part that sign-ins need, and whether it takes writes.
    pub async fn parts(&self) -> BTreeMap<&'static str, bool> {
        let (database, state) = tokio::join!(self.store.probe_writes(), self.probe_state());
        let is_up = |part, result: Result<()>| {
            (
                part,
                result
                    .inspect_err(|error| {
                        tracing::warn!(part, cause = error.to_string(), "not ready")
                    })
                    .is_ok(),
            )
        };
        [is_up("database", database), is_up("state", state)].into()
    }

    /// A Redis that is a replica, is out of memory or forbids scripts still answers reads.
    async fn probe_state(&self) -> Result<()> {
        self.state.put("probe:value", b"", PROBE_LIFETIME).await?;
        self.state.count("probe:count", PROBE_LIFETIME).await.map(drop)
    }

    /// How many messages of each kind are waiting, on all nodes.
    pub async fn backlog(&self) -> Result<Vec<(String, i64)>> {
        self.store.read().backlog().await
    }

    /// How many of each kind this process has recorded.
    pub fn events(&self) -> BTreeMap<&'static str, u64> {
        self.store.recorded()
    }
}
