//! The database and the state store.

mod erasure;
#[cfg(unix)]
mod files;
mod state_store;
mod transactions;
