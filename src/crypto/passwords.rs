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

/// Beyond this many waiting for their turn, a request is turned away at once.
const MAX_WAITING: usize = 256;
const HASH_BYTES: usize = 32;

#[derive(Clone)]
pub struct Hasher {
    params: Params,
    admitted: Arc<Semaphore>,
    running: Arc<Semaphore>,
    /// Reused, because the allocator would keep each freed buffer for its own thread.
    buffers: Arc<Mutex<Vec<Vec<Block>>>>,
}

#[derive(Debug, PartialEq)]
pub enum Verification {
    Wrong,
    Right,
    /// Right, and hashed by another scheme or under other parameters than today's.
    Outdated,
}

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::Internal(anyhow!("cannot hash a password: {cause}"))
}

impl Hasher {
    pub fn new(cost: HashCost) -> Result<Self> {
        Ok(Self {
            params: Params::new(cost.memory_kib, cost.iterations, 1, Some(HASH_BYTES))
                .map_err(failed)?,
            admitted: Semaphore::new(cost.concurrency + MAX_WAITING).into(),
            running: Semaphore::new(cost.concurrency).into(),
            buffers: Arc::default(),
        })
    }

    /// In PHC format.
    pub async fn hash(&self, password: &Secret) -> Result<String> {
        let salt = Salt::new(&random::bytes::<16>()).map_err(failed)?;
        let (argon2, password) = (
            Argon2::new(Algorithm::Argon2id, Version::V0x13, self.params.clone()),
            password.clone(),
        );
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
                .map_err(failed)?;
            Output::new(&output).map_err(failed)
        };
        let hash = PasswordHash {
            algorithm: Algorithm::Argon2id.ident(),
            version: Some(Version::V0x13.into()),
            params: ParamsString::try_from(&self.params).map_err(failed)?,
            hash: Some(self.in_turn(derive).await?),
            salt: Some(salt),
        };
        Ok(hash.to_string())
    }

    /// With nothing stored, it does the same work and answers `Wrong`.
    pub async fn verify(&self, password: &Secret, stored: Option<&str>) -> Result<Verification> {
        let Some(stored) = stored else {
            return self.hash(password).await.map(|_| Verification::Wrong);
        };
        let (stored, password) = (
            StoredHash::parse(stored).ok_or_else(|| failed("the stored hash is damaged"))?,
            password.clone(),
        );
        let is_current = stored.is_argon2id_with(&self.params);
        let matches = self.in_turn(move |memory| {
            stored.matches(password.expose().as_bytes(), memory).map_err(failed)
        });
        Ok(match matches.await? {
            false => Verification::Wrong,
            true if is_current => Verification::Right,
            true => Verification::Outdated,
        })
    }

    async fn in_turn<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Vec<Block>) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let busy = |_| Error::Unavailable(anyhow!("too many password hashes are waiting"));
        let _admitted = self.admitted.try_acquire().map_err(busy)?;
        // Moved into the task, so that a request that is dropped does not free it early.
        let turn = self.running.clone().acquire_owned().await.map_err(failed)?;
        let (buffers, usual_blocks) = (self.buffers.clone(), self.params.block_count());
        let hashing = tokio::task::spawn_blocking(move || {
            let pool = || buffers.lock().unwrap_or_else(PoisonError::into_inner);
            let mut buffer = pool().pop().unwrap_or_default();
            let done = work(&mut buffer);
            // An imported hash may have needed more.
            buffer.truncate(usual_blocks);
            buffer.shrink_to(usual_blocks);
            pool().push(buffer);
            drop(turn);
            done
        });
        hashing.await.map_err(failed)?
    }
}
