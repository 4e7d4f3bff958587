//! Commands, settings, upgrades and outages.

mod checking;
mod cluster;
mod commands;
mod crashes;
mod probes;
mod secrets;
mod settings;
mod upgrades;
mod upkeep;
