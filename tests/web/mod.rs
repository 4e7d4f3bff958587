//! What all routes and pages share.

mod branding;
#[cfg(target_os = "linux")]
mod floods;
mod languages;
mod pages;
mod rate_limits;
mod routing;
mod unknown_fields;
