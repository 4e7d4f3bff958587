//! One test binary, so that it links once; a module per behaviour.
//!
//! It needs no servers. With `TEST_POSTGRES_URL` and `TEST_REDIS_URL` set, the same tests run on those.
//! The ignored ones are slow or start servers of their own, and `.ci/run` runs them too.

#![cfg(test)]

mod account_page;
mod addresses;
mod admin_access;
mod admin_apps;
mod admin_users;
mod asking_an_admin;
mod authenticators;
mod authorizing;
mod backups;
mod branding;
mod browsers;
mod checking;

#[cfg(target_os = "linux")]
mod cluster;
mod commands;
mod connecting;
mod consent;
#[cfg(target_os = "linux")]
mod crashes;
mod dashboard;
mod docs;
mod every_preset;
mod every_way_in;
mod exporting;
mod first_admin;
#[cfg(target_os = "linux")]
mod floods;
mod grants;
mod guessing;
mod harness;
mod hooks;
mod id_tokens;
mod import_files;
mod import_formats;
mod importing;
mod keys;
mod languages;
mod layers;
mod lifecycle;
mod linking;
mod linking_property;
mod mailbox_property;
mod mailed_codes;
mod membership;
mod merge_property;
mod merging;
mod microsoft_and_apple;
mod native;
mod odd_answers;
mod outbox;
mod pages;
mod pairwise_clients;
mod parsers;
mod passkeys;
mod passwords;
mod pre_hijacking;
mod presets;
mod probes;
mod profile_api;
mod proofs;
mod provider_requests;
mod provider_roles;
mod provider_tokens;
mod rate_limits;
mod registration;
mod reloading;
mod required_factors;
mod resets;
mod routing;
mod sandbox;
mod secrets;
mod sessions;
mod settings;
mod signing_out;
mod state;
mod stores;
mod token_styles;
mod tokens;
mod unconfirmed_registrations;
mod units;
mod unknown_fields;
mod upgrades;
mod upkeep;
mod verifying;
mod webhooks;
