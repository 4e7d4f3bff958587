//! Messages that leave Braid: the mail queue, the outbox that delivers queued messages with
//! retries, the mail and webhook senders, and the hooks that are called during a request.
//!
//! Within `flow` it may use only `limits`. It reaches the network through `notify`, and may use
//! `store`, `render` and the other layers below `flow`.

mod hooks;
mod mail_queue;
mod outbox;
mod senders;

pub use self::hooks::Hooks;
pub use self::mail_queue::{LinkPrinter, MailQueue, NewLink};
pub(in crate::flow) use self::outbox::GIVE_UP_AFTER;
pub use self::outbox::{Outbox, OutboxSender};
pub use self::senders::{MailSender, WebhookSender};
