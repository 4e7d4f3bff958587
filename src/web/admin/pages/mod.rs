//! The admin dashboard: the HTML pages under `/admin`. A page with several forms has one POST
//! route, and each form identifies itself in its `action` field.
//!
//! Every page except the first admin's setup takes the `AdminPage` guard. The routes call services
//! in `flow`, never the store.

mod apps;
mod audit;
mod guard;
mod merges;
mod queues;
mod setup;
mod user;
mod users;

use rocket::Route;

pub fn routes() -> Vec<Route> {
    [
        apps::routes(),
        audit::routes(),
        merges::routes(),
        queues::routes(),
        setup::routes(),
        user::routes(),
        users::routes(),
    ]
    .concat()
}
