//! Commands, settings, upgrades and outages.

mod checking;
#[cfg(target_os = "linux")]
mod cluster;
mod commands;
#[cfg(target_os = "linux")]
mod crashes;
mod probes;
mod secrets;
mod settings;
mod upgrades;
mod upkeep;
