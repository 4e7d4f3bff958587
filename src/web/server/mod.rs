//! Starting and stopping the HTTP server.
//!
//! Rocket's own listener parses every cookie, and waits for the body, before any fairing runs, and it has no
//! setting that bounds either. So Braid accepts connections itself, with hyper, and hands Rocket each request
//! that is within the limits, in the same process.

mod connections;
mod cors;
mod dispatch;
mod headers;
mod limits;
mod listener;
mod paths;
mod trace;

pub use self::listener::{Running, Server};
