//! The OpenID provider's routes, under `/connect`.

mod authorize;
mod device;
mod logout;
pub mod tokens;

use rocket::Route;

pub fn routes() -> Vec<Route> {
    [authorize::routes(), device::routes(), logout::routes(), tokens::routes()].concat()
}
