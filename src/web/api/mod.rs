//! The JSON routes under `/api/auth`.

mod login;
mod profile;
mod provider_requests;
mod providers;
mod registration;
mod session;
mod verify;

use rocket::http::Status;
use rocket::{Route, options, routes};
use utoipa::OpenApi;

pub fn routes() -> Vec<Route> {
    [
        registration::routes(),
        login::routes(),
        verify::routes(),
        profile::routes(),
        providers::routes(),
        provider_requests::routes(),
        session::routes(),
        routes![preflight],
    ]
    .concat()
}

/// The CORS fairing gives the answer its meaning.
#[options("/api/auth/<_..>")]
fn preflight() -> Status {
    Status::NoContent
}

pub fn described() -> utoipa::openapi::OpenApi {
    let parts = [
        login::Described::openapi(),
        registration::Described::openapi(),
        profile::Described::openapi(),
        providers::Described::openapi(),
        provider_requests::Described::openapi(),
        verify::Described::openapi(),
    ];
    parts.into_iter().fold(session::Described::openapi(), utoipa::openapi::OpenApi::merge_from)
}
