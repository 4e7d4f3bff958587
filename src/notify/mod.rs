//! Sends what Braid has to say: mail to people, and notices to apps' servers.

mod apps;
mod mail;

pub use self::apps::AppNotifier;
pub use self::mail::{Mailer, SEND_TIMEOUT};
