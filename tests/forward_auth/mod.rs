//! The endpoint that reverse proxies ask.

mod verifying;
