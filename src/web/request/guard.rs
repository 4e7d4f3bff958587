use rocket::Request;
use rocket::http::Status;
use rocket::outcome::Outcome;

use crate::domain::{ErrorCode, Result};
use crate::web::context::pass_to_catcher;

const MAX_URL_BYTES: usize = 8 << 10;
pub(in crate::web) const MAX_BODY_BYTES: usize = 64 << 10;

pub fn check_size(request: &Request<'_>) -> Result<()> {
    let uri = request.uri();
    if uri.path().len() + uri.query().map_or(0, |query| query.len() + 1) > MAX_URL_BYTES {
        return Err(ErrorCode::UrlTooLong.into());
    }
    let declared = request.headers().get_one("Content-Length").and_then(|size| size.parse().ok());
    if declared.is_some_and(|size: usize| size > MAX_BODY_BYTES) {
        return Err(ErrorCode::BodyTooLarge.into());
    }
    Ok(())
}

pub(in crate::web) fn outcome<T, Forward>(
    request: &Request<'_>,
    result: Result<T>,
) -> Outcome<T, (Status, ()), Forward> {
    match result {
        Ok(value) => Outcome::Success(value),
        Err(error) => Outcome::Error((pass_to_catcher(request, error), ())),
    }
}

/// Implements Rocket's request guard trait for a type, from an expression that reads it from `$request`.
macro_rules! request_guard {
    ($type:ty, |$request:ident| $read:expr) => {
        #[rocket::async_trait]
        impl<'r> rocket::request::FromRequest<'r> for $type {
            type Error = ();

            async fn from_request(
                $request: &'r rocket::Request<'_>,
            ) -> rocket::request::Outcome<Self, ()> {
                $crate::web::request::guard::outcome($request, async { $read }.await)
            }
        }
    };
}
pub(in crate::web) use request_guard;
