//! HTTP, on Rocket. A route parses its request, calls one flow and answers.

mod admin;
mod api;
mod connect;
pub mod context;
mod monitoring;
mod openapi;
mod pages;
mod request;
mod response;
mod routes;
pub mod server;
mod user_agent;
mod well_known;

pub use self::openapi::openapi_document;
pub use self::routes::{all_routes, route_groups};
