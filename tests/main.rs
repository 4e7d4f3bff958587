//! One test binary, so that it links once; a module per behaviour.
//!
//! It needs no servers. With `TEST_POSTGRES_URL` and `TEST_REDIS_URL` set, the same tests run on those.

#![cfg(test)]

mod account_page;
mod addresses;
mod admin_access;
mod admin_apps;
mod admin_users;
mod asking_an_admin;
mod authenticators;
mod authorizing;
mod branding;
mod browsers;
mod checking;
mod commands;
mod connecting;
mod consent;
mod dashboard;
mod docs;
mod every_preset;
mod every_way_in;
mod grants;
mod harness;
mod hooks;
mod id_tokens;
mod keys;
mod layers;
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
mod passkeys;
mod passwords;
mod pre_hijacking;
mod presets;
mod profile_api;
mod proofs;
mod provider_requests;
mod provider_tokens;
mod registration;
mod reloading;
mod required_factors;
mod resets;
mod routing;
mod sandbox;
mod sessions;
mod settings;
mod signing_out;
mod state;
mod stores;
mod token_styles;
mod tokens;
mod upkeep;
mod verifying;
mod webhooks;
