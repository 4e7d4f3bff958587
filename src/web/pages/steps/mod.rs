//! The pages on which an attempt gets what it still needs. Each has several small forms, which say by
//! their `action` field which one was sent.

mod factors;
mod guard;
mod help;
mod linking;
mod merging;

use rocket::Route;

pub fn routes() -> Vec<Route> {
    [factors::routes(), help::routes(), linking::routes(), merging::routes()].concat()
}
