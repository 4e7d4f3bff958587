use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use anyhow::anyhow;
use async_trait::async_trait;
use redis::aio::MultiplexedConnection;
use redis::{AsyncConnectionConfig, Client, Cmd, FromRedisValue, RedisResult, cmd};
use tokio::sync::OnceCell;

use super::{Count, StateStore};
use crate::domain::{Error, Result};
use crate::support::Secret;

/// The time limit for one command, including the time to connect if that is needed.
const TIMEOUT: Duration = Duration::from_secs(2);

const SWAP: &str = "
    if redis.call('GET', KEYS[1]) ~= ARGV[1] then return 0 end
    redis.call('SET', KEYS[1], ARGV[2], 'KEEPTTL')
    return 1";

const COUNT: &str = "
    local total = redis.call('INCR', KEYS[1])
    if total == 1 then redis.call('PEXPIRE', KEYS[1], ARGV[1]) end
    return {total, redis.call('PTTL', KEYS[1])}";

/// A connection that is opened by the first command that needs it, while other commands wait.
type LazyConnection = Arc<OnceCell<MultiplexedConnection>>;

/// The state store that several nodes share. It needs Redis 6.2 or later, for `GETDEL`.
pub struct RedisState {
    client: Client,
    /// The client's own `ConnectionManager` is not used, because it keeps a connection that has
    /// stopped responding or now leads to a replica.
    current: Mutex<LazyConnection>,
    /// Keeps installations that share a Redis apart.
    namespace: String,
}

impl RedisState {
    pub async fn connect(url: &Secret, namespace: &str) -> anyhow::Result<Self> {
        let failed = |error: &dyn std::fmt::Display| {
            anyhow!(
                "cannot connect to Redis; check the host, password and scheme in state.url ({error})"
            )
        };
        let client = Client::open(url.expose()).map_err(|error| failed(&error))?;
        let state = Self { client, current: Mutex::default(), namespace: namespace.to_owned() };
        // Run a command now, so that a missing password or an old Redis fails at startup and not at
        // the first sign-in.
        state.take("probe").await.map_err(|error| failed(&error))?;
        Ok(state)
    }

    fn key(&self, key: &str) -> String {
        format!("braid:{}:{key}", self.namespace)
    }

    fn current(&self) -> MutexGuard<'_, LazyConnection> {
        self.current.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A command that fails is not sent again, since Redis may have run it.
    async fn run<T: FromRedisValue>(&self, command: &Cmd) -> Result<T> {
        let connection = self.current().clone();
        let cause = match tokio::time::timeout(TIMEOUT, self.send(command, &connection)).await {
            Ok(Ok(value)) => return Ok(value),
            Ok(Err(error)) => anyhow!("Redis is unavailable: {error}"),
            Err(_) => anyhow!("Redis did not answer in time"),
        };
        self.discard(&connection);
        Err(Error::Unavailable(cause))
    }

    async fn send<T: FromRedisValue>(
        &self,
        command: &Cmd,
        connection: &LazyConnection,
    ) -> RedisResult<T> {
        let open = async || {
            let config = AsyncConnectionConfig::new()
                .set_connection_timeout(None)
                .set_response_timeout(None);
            self.client.get_multiplexed_async_connection_with_config(&config).await
        };
        let mut connection = connection.get_or_try_init(open).await?.clone();
        command.query_async(&mut connection).await
    }

    /// Drops a failed connection, so that the next command resolves the host and connects again. If
    /// several commands fail together, the connection is replaced only once.
    fn discard(&self, failed: &LazyConnection) {
        let mut current = self.current();
        if failed.initialized() && Arc::ptr_eq(&current, failed) {
            *current = LazyConnection::default();
        }
    }
}

fn millis(duration: Duration) -> u64 {
    duration.as_millis().try_into().unwrap_or(u64::MAX).max(1)
}

#[async_trait]
impl StateStore for RedisState {
    async fn put(&self, key: &str, value: &[u8], lifetime: Duration) -> Result<()> {
        self.run(cmd("SET").arg(self.key(key)).arg(value).arg("PX").arg(millis(lifetime))).await
    }

    async fn put_if_absent(
        &self,
        _client: &str,
        key: &str,
        value: &[u8],
        lifetime: Duration,
    ) -> Result<bool> {
        self.run(cmd("SET").arg(self.key(key)).arg(value).arg("NX").arg("PX").arg(millis(lifetime)))
            .await
    }

    async fn get(&self, key: &str) -> Result<Option<Vec<u8>>> {
        self.run(cmd("GET").arg(self.key(key))).await
    }

    async fn take(&self, key: &str) -> Result<Option<Vec<u8>>> {
        self.run(cmd("GETDEL").arg(self.key(key))).await
    }

    async fn swap(&self, key: &str, old: &[u8], new: &[u8]) -> Result<bool> {
        self.run(cmd("EVAL").arg(SWAP).arg(1).arg(self.key(key)).arg(old).arg(new)).await
    }

    async fn reset_count(&self, key: &str) -> Result<()> {
        self.run(cmd("DEL").arg(self.key(key))).await
    }

    async fn count(&self, key: &str, window: Duration) -> Result<Count> {
        let (total, left): (u64, u64) =
            self.run(cmd("EVAL").arg(COUNT).arg(1).arg(self.key(key)).arg(millis(window))).await?;
        Ok(Count { total, resets_in: Duration::from_millis(left) })
    }
}
