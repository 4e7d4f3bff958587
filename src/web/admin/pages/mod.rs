//! The dashboard. A page with several forms has one POST route, and each form names its `action`.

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
