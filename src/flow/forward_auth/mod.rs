//! Forward authentication: tells a reverse proxy whether a request may reach the app or API behind it,
//! and who the request is from.
//!
//! It has no records of its own, and works through `apps`, `sessions` and `tokens`. No other feature of
//! `flow` imports it.

mod verify;

pub use self::verify::{ForwardAuth, ForwardAuthQuery, RequestCredentials};
