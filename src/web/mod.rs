//! The HTTP layer, built on Rocket. A route parses its request, calls one use case in `flow` and
//! builds the response.
//!
//! This layer may import `flow` and the layers below it, except `store`. It holds no business
//! rules. Only this layer and `sandbox` may use Rocket.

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
