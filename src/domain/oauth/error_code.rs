use std::borrow::Cow;

use strum::IntoStaticStr;

use crate::domain::error::{Code, Error};

/// The value of `error` in an OAuth answer.
#[derive(Clone, Copy, Debug, PartialEq, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum Fault {
    AccessDenied,
    AuthorizationPending,
    ConsentRequired,
    ExpiredToken,
    InsufficientScope,
    InteractionRequired,
    InvalidClient,
    InvalidGrant,
    InvalidRequest,
    InvalidScope,
    InvalidTarget,
    InvalidToken,
    LoginRequired,
    RegistrationNotSupported,
    RequestNotSupported,
    RequestUriNotSupported,
    ServerError,
    SlowDown,
    TemporarilyUnavailable,
    UnauthorizedClient,
    UnsupportedGrantType,
    UnsupportedResponseType,
}

impl Fault {
    /// `why` is for a developer. It quotes nothing from the request, and keeps to the characters of
    /// RFC 6749 §5.2, so it is safe in a header.
    pub fn because(self, why: impl Into<Cow<'static, str>>) -> Error {
        Error::Protocol(self, why.into())
    }

    /// Any error, as OAuth names it.
    pub fn of(error: &Error) -> (Self, &str) {
        match error {
            Error::Protocol(fault, why) => return (*fault, why),
            Error::Denied(_, message) => return (Self::AccessDenied, message),
            Error::NeedsBrowser { .. } => {
                return (Self::InteractionRequired, "open authorize_url in the user's browser");
            }
            _ => {}
        }
        match error.code() {
            Code::Unauthenticated => (Self::InvalidToken, "there is no access token"),
            Code::PolicyFailed => (Self::AccessDenied, "the app's policy does not admit this user"),
            Code::SecondFactorRequired => {
                (Self::InteractionRequired, "a second factor is required")
            }
            Code::RateLimited => (Self::SlowDown, "too many requests"),
            Code::Unavailable => (Self::TemporarilyUnavailable, "try again in a moment"),
            Code::ServerError => (Self::ServerError, "the log has the cause"),
            Code::NotFound => (Self::InvalidRequest, "this endpoint does not take that method"),
            other => (Self::InvalidRequest, other.as_str()),
        }
    }

    /// Its nearest name outside OAuth.
    pub fn code(self) -> Code {
        match self {
            Self::InvalidClient | Self::InvalidToken => Code::Unauthenticated,
            Self::InsufficientScope => Code::Forbidden,
            _ => Code::InvalidRequest,
        }
    }
}
