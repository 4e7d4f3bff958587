//! The routes under `/api/admin`.

mod apps;
mod audit;
mod merges;
mod queues;
mod users;

use rocket::Route;
use utoipa::OpenApi;

pub fn routes() -> Vec<Route> {
    [apps::routes(), audit::routes(), merges::routes(), queues::routes(), users::routes()].concat()
}

pub fn described() -> utoipa::openapi::OpenApi {
    let parts = [
        merges::Described::openapi(),
        queues::Described::openapi(),
        audit::Described::openapi(),
        apps::Described::openapi(),
    ];
    parts.into_iter().fold(users::Described::openapi(), utoipa::openapi::OpenApi::merge_from)
}
