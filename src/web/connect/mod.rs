//! The OAuth and OpenID Connect endpoints under `/connect`, and the device verification page.
//!
//! The routes only parse requests and format responses. The protocol rules are in `flow::oauth`,
//! and nothing here may touch the store.

mod authorize;
mod device;
mod logout;
mod tokens;

use rocket::Route;
use utoipa::OpenApi;

/// Returns the routes that a browser navigates to.
pub fn page_routes() -> Vec<Route> {
    [authorize::routes(), device::routes(), logout::routes()].concat()
}

/// Returns the routes that an app's own code calls.
pub fn client_routes() -> Vec<Route> {
    tokens::routes()
}

pub fn api_doc() -> utoipa::openapi::OpenApi {
    tokens::ApiDoc::openapi()
}
