//! The database and the state store.

mod erasure;
#[cfg(unix)]
mod files;
mod postgres_tls;
mod sealing;
mod state_store;
mod statement_timeouts;
mod transactions;
