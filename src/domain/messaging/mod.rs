mod mail;
mod webhook;

pub use self::mail::{DEFAULT_LANG, EmailKind, EmailMessage, LinkKind, MailLink};
pub use self::webhook::{Topic, Webhook, WebhookDelivery, WebhookEndpoint, WebhookMessage};
