mod hooks;
mod mail_queue;
mod outbox;
mod senders;

pub use self::hooks::Hooks;
pub use self::mail_queue::{LinkPrinter, MailQueue, NewLink};
pub(in crate::flow) use self::outbox::GIVE_UP_AFTER;
pub use self::outbox::{Outbox, OutboxSender};
pub use self::senders::{MailSender, WebhookSender};
