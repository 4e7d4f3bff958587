//! What all routes and pages share.

mod branding;
mod catalogues;
#[cfg(target_os = "linux")]
mod floods;
mod forms;
mod language_negotiation;
mod languages;
mod old_tabs;
mod openapi;
mod pages;
mod rate_limits;
mod repeats;
mod routing;
mod unknown_fields;
