//! Outgoing transports: SMTP for email messages, and HTTP for webhooks, hooks and back-channel
//! logout.
//!
//! Each call makes one attempt and stores nothing. `flow::messaging` decides what to send and when
//! to retry.

mod apps;
mod mail;

pub use self::apps::AppNotifier;
pub use self::mail::{Mailer, SEND_TIMEOUT};
