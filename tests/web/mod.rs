//! What all routes and pages share.

mod branding;
mod floods;
mod languages;
mod pages;
mod rate_limits;
mod routing;
mod unknown_fields;
