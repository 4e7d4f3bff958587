//! What Braid does, with no HTTP and no SQL. Pages, JSON routes and commands share these.

pub mod account;
pub mod admin;
pub mod apps;
pub mod client_secrets;
pub mod couriers;
pub mod factors;
mod first_admin;
mod handover;
pub mod health;
pub mod hooks;
pub mod keys;
mod last_admin;
pub mod limits;
pub mod merge;
pub mod oauth;
pub mod outbox;
pub mod passwords;
pub mod post;
mod registrations;
pub mod reload;
mod removal;
pub mod session;
pub mod signin;
pub mod tokens;
pub mod transfer;
pub mod upkeep;
pub mod ways;
