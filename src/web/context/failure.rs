//! The HTTP status of each error, and how a guard passes its error on to the catcher.

use std::sync::{Mutex, PoisonError};

use rocket::Request;
use rocket::http::Status;

use crate::domain::{Code, Error};

pub fn status_of(code: Code) -> Status {
    match code {
        Code::InvalidCredentials | Code::Unauthenticated | Code::WrongPassword => {
            Status::Unauthorized
        }
        Code::AccessDenied
        | Code::Forbidden
        | Code::ForbiddenOrigin
        | Code::FormOfAnotherUser
        | Code::FreshSignInRequired
        | Code::InvalidFormToken
        | Code::LockedOut
        | Code::MergeNeedsAdmin
        | Code::NotAdmin
        | Code::NotAllowed
        | Code::PolicyFailed
        | Code::SecondFactorRequired
        | Code::SignupClosed
        | Code::SignupDenied
        | Code::TokenNotAllowed => Status::Forbidden,
        Code::MailOff | Code::NotFound | Code::PasswordsOff | Code::UnknownProvider => {
            Status::NotFound
        }
        Code::AccountExists
        | Code::AlreadyLinked
        | Code::AppInSettings
        | Code::Conflict
        | Code::EmailTaken
        | Code::LastAdmin
        | Code::LastFactor
        | Code::LastWayIn
        | Code::LinkFailed
        | Code::MergeDisabled
        | Code::MergeUnconfirmed
        | Code::MergedAway
        | Code::NoMailbox
        | Code::SameAccount
        | Code::UndoLeavesNoWayIn
        | Code::UndoLosesFactor
        | Code::UndoNotPossible
        | Code::UnprovenName => Status::Conflict,
        Code::LinkExpired => Status::Gone,
        Code::BodyTooLarge => Status::PayloadTooLarge,
        Code::UrlTooLong => Status::UriTooLong,
        Code::JsonRequired => Status::UnsupportedMediaType,
        Code::RateLimited => Status::TooManyRequests,
        Code::ServerError => Status::InternalServerError,
        Code::ExternalLoginFailed => Status::BadGateway,
        Code::Unavailable => Status::ServiceUnavailable,
        _ => Status::BadRequest,
    }
}

#[derive(Default)]
pub struct Handed(Mutex<Option<Error>>);

pub fn handed<'r>(request: &'r Request<'_>) -> std::sync::MutexGuard<'r, Option<Error>> {
    request.local_cache(Handed::default).0.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A guard can fail only with a status, so it leaves its error with the request.
pub fn hand_to_catcher(request: &Request<'_>, error: Error) -> Status {
    let status = status_of(error.code());
    *handed(request) = Some(error);
    status
}
