//! The `[passwords]` table.

use std::time::Duration;

use schemars::JsonSchema;
use serde::Deserialize;

use super::values::{Between, Span};
use crate::domain::user::{CharacterClass, PasswordPolicy};

/// The lower bounds on the hash are OWASP's least for Argon2id.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(default)]
pub struct PasswordSettings {
    min_length: Between<8, 128>,
    block_common: bool,
    require: Vec<CharacterClass>,
    lockout: Span,
    memory_kib: Between<19_456, 1_048_576>,
    iterations: Between<2, 100>,
    concurrency: Option<Between<1, 256>>,
}

impl Default for PasswordSettings {
    fn default() -> Self {
        Self {
            min_length: Between(10),
            block_common: true,
            require: Vec::new(),
            lockout: Span(Duration::from_secs(15 * 60)),
            memory_kib: Between(19_456),
            iterations: Between(2),
            concurrency: None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct HashCost {
    pub memory_kib: u32,
    pub iterations: u32,
    /// How many hashes may run at once.
    pub concurrency: usize,
}

impl PasswordSettings {
    pub fn policy(&self) -> PasswordPolicy {
        PasswordPolicy {
            min_length: self.min_length.0 as usize,
            block_common: self.block_common,
            require: self.require.clone(),
        }
    }

    pub fn lockout(&self) -> Duration {
        self.lockout.0
    }

    pub fn cost(&self) -> HashCost {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from).min(8);
        HashCost {
            memory_kib: self.memory_kib.0,
            iterations: self.iterations.0,
            concurrency: self.concurrency.map_or_else(cores, |set| set.0 as usize),
        }
    }
}
