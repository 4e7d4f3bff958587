//! The account page and the forms behind it. Without a session, or without a fresh one where that is
//! needed, each leads to the login page and back.

mod apps;
mod emails;
mod guard;
mod merges;
mod overview;
mod profile;
mod second_factors;
mod sessions;
mod signin_methods;

use rocket::Route;

pub fn routes() -> Vec<Route> {
    [
        emails::routes(),
        apps::routes(),
        second_factors::routes(),
        merges::routes(),
        signin_methods::routes(),
        overview::routes(),
        profile::routes(),
        sessions::routes(),
    ]
    .concat()
}
