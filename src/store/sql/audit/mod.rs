//! The audit log and its daily totals.
//!
//! Recording an event also queues its webhook messages, in the same transaction. Like all of
//! `store::sql`, this folder touches only the database.

mod daily_counts;
mod events;

pub use self::events::EventFilter;
