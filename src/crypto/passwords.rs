//! Password hashes, off the async threads and within a fixed amount of memory.

use std::sync::{Arc, Mutex, PoisonError};

use anyhow::anyhow;
use argon2::password_hash::phc::{Output, ParamsString, PasswordHash, Salt};
use argon2::{Algorithm, Argon2, Block, Params, Version};
use tokio::sync::Semaphore;

use super::stored_hash::StoredHash;
use crate::config::HashCost;
use crate::domain::{Error, Result};
use crate::support::{Secret, random};

/// If this many hashes are waiting, a further request is refused at once.
const MAX_WAITING: usize = 256;
const HASH_BYTES: usize = 32;

#[derive(Clone)]
pub struct Argon2Hasher {
    params: Params,
    queue_slots: Arc<Semaphore>,
    running: Arc<Semaphore>,
    /// Argon2's memory is reused, because the allocator would keep each freed buffer for its own
    /// thread.
    buffers: Arc<Mutex<Vec<Vec<Block>>>>,
}

#[derive(Debug, PartialEq)]
pub enum Verification {
    Wrong,
    Right,
    /// The password is right, but its hash uses another scheme or other parameters than the
    /// settings.
    Outdated,
}

fn hash_error(cause: impl std::fmt::Display) -> Error {
    Error::Internal(anyhow!("cannot hash a password: {cause}"))
}

impl Argon2Hasher {
    pub fn new(cost: HashCost) -> Result<Self> {
        Ok(Self {
            params: Params::new(cost.memory_kib, cost.iterations, 1, Some(HASH_BYTES))
                .map_err(hash_error)?,
            queue_slots: Semaphore::new(cost.concurrency + MAX_WAITING).into(),
            running: Semaphore::new(cost.concurrency).into(),
            buffers: Arc::default(),
        })
    }

    /// Hashes with Argon2id, and returns a PHC string.
    pub async fn hash(&self, password: &Secret) -> Result<String> {
        let salt = Salt::new(&random::bytes::<16>()).map_err(hash_error)?;
        let argon2 = Argon2::new(Algorithm::Argon2id, Version::V0x13, self.params.clone());
        let password = password.clone();
        let derive = move |memory: &mut Vec<Block>| {
            let mut output = [0; HASH_BYTES];
            memory.resize(argon2.params().block_count(), Block::new());
            argon2
                .hash_password_into_with_memory(
                    password.expose().as_bytes(),
                    &salt,
                    &mut output,
                    memory,
                )
                .map_err(hash_error)?;
            Output::new(&output).map_err(hash_error)
        };
        let hash = PasswordHash {
            algorithm: Algorithm::Argon2id.ident(),
            version: Some(Version::V0x13.into()),
            params: ParamsString::try_from(&self.params).map_err(hash_error)?,
            hash: Some(self.run_limited(derive).await?),
            salt: Some(salt),
        };
        Ok(hash.to_string())
    }

    /// Without a stored hash this does the same work, so that timing does not reveal which accounts
    /// exist.
    pub async fn verify(&self, password: &Secret, stored: Option<&str>) -> Result<Verification> {
        let Some(stored) = stored else {
            self.hash(password).await?;
            return Ok(Verification::Wrong);
        };
        let stored =
            StoredHash::parse(stored).ok_or_else(|| hash_error("the stored hash is damaged"))?;
        let password = password.clone();
        let is_current = stored.is_argon2id_with(&self.params);
        let matches = self.run_limited(move |memory| {
            stored.matches(password.expose().as_bytes(), memory).map_err(hash_error)
        });
        Ok(match matches.await? {
            false => Verification::Wrong,
            true if is_current => Verification::Right,
            true => Verification::Outdated,
        })
    }

    async fn run_limited<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Vec<Block>) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let busy = |_| Error::Unavailable(anyhow!("too many password hashes are waiting"));
        let _queue_slot = self.queue_slots.try_acquire().map_err(busy)?;
        // The permit moves into the task, so that a dropped request does not free it while the hash
        // runs.
        let permit = self.running.clone().acquire_owned().await.map_err(hash_error)?;
        let buffers = self.buffers.clone();
        let configured_blocks = self.params.block_count();
        let hashing = tokio::task::spawn_blocking(move || {
            let pool = || buffers.lock().unwrap_or_else(PoisonError::into_inner);
            let mut buffer = pool().pop().unwrap_or_default();
            let result = work(&mut buffer);
            // An imported hash may have needed more memory than the pool should keep.
            buffer.truncate(configured_blocks);
            buffer.shrink_to(configured_blocks);
            pool().push(buffer);
            drop(permit);
            result
        });
        hashing.await.map_err(hash_error)?
    }
}
