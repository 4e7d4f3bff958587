mod hooks;
mod mail_queue;
mod outbox;
mod senders;

pub use self::hooks::Hooks;
pub use self::mail_queue::{LinkPrinter, NewLink, Post};
pub(in crate::flow) use self::outbox::GIVE_UP_AFTER;
pub use self::outbox::{Courier, Outbox};
pub use self::senders::{MailCourier, WebhookCourier};
