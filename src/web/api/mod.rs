//! The routes under `/api` and `/.well-known`.

mod login;
mod openapi;
mod profile;
mod provider_requests;
mod providers;
mod registration;
mod session;
pub mod shapes;
mod verify;
mod well_known;

use rocket::http::Status;
use rocket::{Route, options, routes};

pub use self::openapi::describe;
pub use self::shapes::{NoFields, ProfileChange};

pub fn routes() -> Vec<Route> {
    [
        registration::routes(),
        login::routes(),
        openapi::routes(),
        verify::routes(),
        profile::routes(),
        providers::routes(),
        provider_requests::routes(),
        session::routes(),
        well_known::routes(),
        routes![preflight],
    ]
    .concat()
}

/// The CORS fairing gives the answer its meaning.
#[options("/api/auth/<_..>")]
fn preflight() -> Status {
    Status::NoContent
}
