//! Signing in, and linking each sign-in to an account.

mod browser_navigation;
mod help_requests;
mod linking;
mod linking_property;
mod lockout;
mod mailbox_property;
mod mailed_codes;
mod ownership_proofs;
mod passwords;
mod pre_hijacking;
mod sessions;
