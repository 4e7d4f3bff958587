//! The records of signing in: sessions, trusted browsers, mailed links, setup links, help requests
//! and counts of guessed codes.
//!
//! This folder touches only the database. Ending a session also ends its grants and queues
//! back-channel logouts.

mod guess_counts;
mod help_requests;
mod mail_links;
mod sessions;
mod setup_links;
mod trusted_browsers;

pub use self::sessions::SessionSelector;
pub(in crate::store::sql) use self::sessions::to_session;
