//! What all routes and pages share.

mod branding;
mod catalogues;
#[cfg(target_os = "linux")]
mod floods;
mod language_negotiation;
mod languages;
mod openapi;
mod pages;
mod rate_limits;
mod routing;
mod unknown_fields;
