//! Signing in, and linking each sign-in to an account.

mod asking_an_admin;
mod browsers;
mod connecting;
mod every_way_in;
mod linking;
mod linking_property;
mod mailbox_property;
mod mailed_codes;
mod native;
mod passwords;
mod pre_hijacking;
mod proofs;
mod sessions;
mod state;
