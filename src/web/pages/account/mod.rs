//! The account page and its forms, with which a user manages their own account. Without a session,
//! or without a recent sign-in where that is required, each leads to the login page and back.
//!
//! The routes call services in `flow`, never the store.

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
