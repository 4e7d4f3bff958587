//! Commands, settings, upgrades and outages.

mod check_command;
#[cfg(target_os = "linux")]
mod cluster;
mod commands;
#[cfg(target_os = "linux")]
mod crashes;
mod demo;
mod health_and_metrics;
mod maintenance;
mod secrets;
mod settings;
mod upgrades;
