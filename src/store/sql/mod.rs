//! The database, through sea-orm: one file a record.

pub mod audit;
pub mod connections;
pub mod engine;
pub mod lifecycle;
pub mod messaging;
mod oauth;
pub mod signin;
pub mod transfer;
mod users;
