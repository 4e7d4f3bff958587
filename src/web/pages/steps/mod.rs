//! The pages between the start and the end of a sign-in: second factors, account linking, merging
//! and help requests. A page may have several forms, which identify themselves in their `action`
//! field.
//!
//! `flow::signin` decides which step comes next. These routes only show a step and pass its input on.

mod factors;
mod guard;
mod help;
mod linking;
mod merging;

use rocket::Route;

pub fn routes() -> Vec<Route> {
    [factors::routes(), help::routes(), linking::routes(), merging::routes()].concat()
}
