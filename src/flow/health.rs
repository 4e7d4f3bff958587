//! Readiness checks and counters of this node, for health checks and metrics.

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
    /// Returns, for the database and for the state store, whether it accepts writes. Sign-ins need both.
    pub async fn readiness(&self) -> BTreeMap<&'static str, bool> {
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

    /// Probes with a write and a counter. A read would prove too little: Redis still serves reads
    /// when it is a replica, is out of memory or forbids scripts.
    async fn probe_state(&self) -> Result<()> {
        self.state.put("probe:value", b"", PROBE_LIFETIME).await?;
        self.state.count("probe:count", PROBE_LIFETIME).await.map(drop)
    }

    /// Returns how many messages of each kind wait in the outbox, across all nodes.
    pub async fn backlog(&self) -> Result<Vec<(String, i64)>> {
        self.store.read().backlog().await
    }

    /// Returns how many audit events of each kind this process has recorded.
    pub fn events(&self) -> BTreeMap<&'static str, u64> {
        self.store.recorded()
    }
}
