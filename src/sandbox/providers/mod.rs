//! One file for each mock provider: its routes, and the quirks that it shares with the real one.

pub mod apple;
pub mod facebook;
pub mod github;
pub mod google;
pub mod microsoft;
mod openid;
