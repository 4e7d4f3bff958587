mod mail;
mod webhook;

pub use self::mail::{DEFAULT_LANG, Letter, LetterKind, LinkKind, MailLink};
pub use self::webhook::{Announcement, Delivery, Endpoint, Topic, Webhook};
