//! The inside of the `braid` program, open only so that its tests can start it in process.
//! Braid's interface is its commands, settings, routes and tokens; nothing here is stable.

#![doc(hidden)]

pub mod cli;
pub mod config;
pub mod crypto;
pub mod domain;
pub mod flow;
pub mod import;
pub mod jobs;
pub mod notify;
pub mod render;
pub mod sandbox;
pub mod store;
pub mod support;
pub mod upstream;
pub mod web;
