use rocket::Request;

use crate::domain::{Error, Result};

/// Returns a value from Rocket's managed state. It is for guards and responders, which cannot take
/// `State` as an argument.
pub fn managed<'r, T: Send + Sync + 'static>(request: &'r Request<'_>) -> Result<&'r T> {
    let missing =
        || Error::Internal(anyhow::anyhow!("{} is not wired", std::any::type_name::<T>()));
    request.rocket().state().ok_or_else(missing)
}
