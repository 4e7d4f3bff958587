//! The outbox of messages that wait to be sent, and the delivery status of webhook messages.
//!
//! A message is queued in the transaction of the change that causes it. This folder sends nothing;
//! `flow::messaging` does.

mod deliveries;
mod outbox;

pub(in crate::store::sql) use self::outbox::KINDS;
pub use self::outbox::{Message, Queued};
