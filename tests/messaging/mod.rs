//! Mail, webhooks and hooks.

mod hooks;
mod outbox;
mod webhooks;
