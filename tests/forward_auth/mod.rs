//! The endpoint that reverse proxies ask.

mod verify;
