//! The OpenID provider's routes, under `/connect`.

mod authorize;
mod device;
mod logout;
mod tokens;

use rocket::Route;
use utoipa::OpenApi;

/// Those that a browser navigates to.
pub fn page_routes() -> Vec<Route> {
    [authorize::routes(), device::routes(), logout::routes()].concat()
}

/// Those that an app's own code calls.
pub fn client_routes() -> Vec<Route> {
    tokens::routes()
}

pub fn api_doc() -> utoipa::openapi::OpenApi {
    tokens::ApiDoc::openapi()
}
