use std::time::Duration;

use anyhow::anyhow;
use async_trait::async_trait;
use redis::aio::{ConnectionManager, ConnectionManagerConfig};
use redis::{Cmd, FromRedisValue, cmd};

use super::{Count, StateStore};
use crate::domain::{Error, Result};
use crate::support::Secret;

const TIMEOUT: Duration = Duration::from_secs(2);

const SWAP: &str = "
    if redis.call('GET', KEYS[1]) ~= ARGV[1] then return 0 end
    redis.call('SET', KEYS[1], ARGV[2], 'KEEPTTL')
    return 1";

const COUNT: &str = "
    local total = redis.call('INCR', KEYS[1])
    if total == 1 then redis.call('PEXPIRE', KEYS[1], ARGV[1]) end
    return {total, redis.call('PTTL', KEYS[1])}";

/// The state store that several nodes share. It needs Redis 6.2 or later, for `GETDEL`.
pub struct RedisState {
    connection: ConnectionManager,
    /// Keeps installations that share a Redis apart.
    namespace: String,
}

impl RedisState {
    pub async fn connect(url: &Secret, namespace: &str) -> anyhow::Result<Self> {
        let failed = |error| {
            anyhow!(
                "cannot connect to Redis; check the host, password and scheme in state.url ({error})"
            )
        };
        let config = ConnectionManagerConfig::new()
            .set_number_of_retries(1)
            .set_connection_timeout(Some(TIMEOUT))
            .set_response_timeout(Some(TIMEOUT));
        let client = redis::Client::open(url.expose()).map_err(failed)?;
        let connection =
            ConnectionManager::new_with_config(client, config).await.map_err(failed)?;
        let state = Self { connection, namespace: namespace.to_owned() };
        // Shows a missing password or too old a Redis now, not at the first sign-in.
        state.take("probe").await?;
        Ok(state)
    }

    fn key(&self, key: &str) -> String {
        format!("braid:{}:{key}", self.namespace)
    }

    async fn run<T: FromRedisValue>(&self, command: &Cmd) -> Result<T> {
        let mut connection = self.connection.clone();
        match tokio::time::timeout(TIMEOUT, command.query_async(&mut connection)).await {
            Ok(Ok(value)) => Ok(value),
            Ok(Err(error)) => Err(Error::Unavailable(anyhow!("Redis is unavailable: {error}"))),
            Err(_) => Err(Error::Unavailable(anyhow!("Redis did not answer in time"))),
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
