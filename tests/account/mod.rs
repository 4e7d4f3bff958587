//! What people do with their own accounts.

mod account_page;
mod addresses;
mod enumeration;
mod profile_api;
mod registration;
mod resets;
mod unconfirmed_registrations;
