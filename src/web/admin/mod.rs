//! The dashboard and the admin API. Both call the same flows, through a guard that only an admin passes.

pub mod api;
mod guard;
pub mod pages;
mod requests;
