//! What Braid remembers: for good in [`sql`], for minutes in [`state`].

pub mod master_secret;
pub mod sql;
pub mod state;
