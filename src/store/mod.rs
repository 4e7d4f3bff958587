//! Braid's storage: durable records in [`sql`], short-lived values in [`state`], and the
//! [`master_secret`] that encrypts sensitive columns.
//!
//! This layer may import `crypto`, `render`, `config`, `domain` and `support`. It holds no use
//! cases, and `web` reaches it only through `flow`.

pub mod master_secret;
pub mod sql;
pub mod state;
