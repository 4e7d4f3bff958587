mod deliveries;
mod outbox;

pub(in crate::store::sql) use self::outbox::KINDS;
pub use self::outbox::{Message, Queued};
