//! Sends what Braid has to say: mail to people, and notices to apps' servers.

mod apps;
mod mail;

pub use apps::AppNotifier;
pub use mail::{Mailer, SEND_TIMEOUT};
