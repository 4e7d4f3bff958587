//! What a request says, and who is asking.

mod authorization;
mod body;
mod caller;
mod form_token;
mod heading;
mod inputs;
mod known_fields;
mod language;
mod params;
mod visitor;

use rocket::Request;
use rocket::http::Status;
use rocket::outcome::Outcome;

pub use self::authorization::{BearerToken, bearer_token};
pub use self::body::{ClientForm, ForeignForm, Form, JsonBody, OAuthForm, UnreadBody};
pub use self::caller::{PageSession, api_user, signed_in};
pub use self::form_token::form_token;
pub use self::heading::Heading;
pub use self::known_fields::{KnownFields, known_names};
pub use self::language::{Locale, locale};
pub use self::params::{Params, oauth_query};
pub use self::visitor::{client, visitor};
use super::errors::hand_to_catcher;
use crate::domain::{Code, Result};

const MAX_URL_BYTES: usize = 8 << 10;
pub(super) const MAX_BODY_BYTES: usize = 64 << 10;

pub fn check_size(request: &Request<'_>) -> Result<()> {
    let uri = request.uri();
    if uri.path().len() + uri.query().map_or(0, |query| query.len() + 1) > MAX_URL_BYTES {
        return Err(Code::UrlTooLong.into());
    }
    let declared = request.headers().get_one("Content-Length").and_then(|size| size.parse().ok());
    if declared.is_some_and(|size: usize| size > MAX_BODY_BYTES) {
        return Err(Code::BodyTooLarge.into());
    }
    Ok(())
}

pub(super) fn outcome<T, Forward>(
    request: &Request<'_>,
    result: Result<T>,
) -> Outcome<T, (Status, ()), Forward> {
    match result {
        Ok(value) => Outcome::Success(value),
        Err(error) => Outcome::Error((hand_to_catcher(request, error), ())),
    }
}

/// Makes a type a request guard, given how to read it from `$request`.
macro_rules! request_guard {
    ($type:ty, |$request:ident| $read:expr) => {
        #[rocket::async_trait]
        impl<'r> rocket::request::FromRequest<'r> for $type {
            type Error = ();

            async fn from_request(
                $request: &'r rocket::Request<'_>,
            ) -> rocket::request::Outcome<Self, ()> {
                $crate::web::guards::outcome($request, async { $read }.await)
            }
        }
    };
}
pub(super) use request_guard;
