//! How a sign-in is started, and where each step leads.

use url::Url;

use crate::domain::signin::Destination;
use crate::domain::{Error, ErrorCode, Result};
use crate::flow::sessions::SignedIn;
use crate::support::Secret;

/// How a sign-in is asked for, whichever way in is then used.
#[derive(Clone, Default)]
pub struct SignInRequest {
    pub destination: Destination,
    /// Only the user who is signed in already may finish it.
    pub reauthenticate: bool,
    /// The app whose token a JSON request wants.
    pub app: Option<String>,
    /// An address to pass on to the provider.
    pub login_hint: Option<String>,
}

/// Where the person goes next.
pub enum Progress {
    ToProvider(Url),
    /// To a page of the attempt, perhaps with the reason why a round trip from there failed.
    ToStep {
        page: StepPage,
        attempt: String,
        failure: Option<ErrorCode>,
    },
    Finished(Box<Finished>),
    /// An admin's test of a provider is over.
    Tested {
        report: String,
    },
    /// A token exchange lacks nothing now. Its app finishes it, with the code from this destination.
    Held {
        destination: Destination,
        recovery_codes: Vec<Secret>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StepPage {
    AskEmail,
    Offer,
    Prove,
    SecondFactor,
    Enrol,
    Merge,
}

pub struct Finished {
    pub signed_in: SignedIn,
    /// Absent if the browser keeps the session that it has.
    pub cookie: Option<Secret>,
    pub destination: Destination,
    /// As in [`SignInRequest`].
    pub app: Option<String>,
    /// Present if the person chose to trust this browser.
    pub trust_cookie: Option<Secret>,
    /// To be shown once, after an enrolment.
    pub recovery_codes: Vec<Secret>,
}

impl Finished {
    pub(in crate::flow) fn in_session(signed_in: SignedIn, destination: Destination) -> Self {
        Self {
            signed_in,
            destination,
            cookie: None,
            app: None,
            trust_cookie: None,
            recovery_codes: Vec::new(),
        }
    }
}

impl Progress {
    /// On to the destination, in the session that the browser has.
    pub(in crate::flow) fn continue_session(signed_in: SignedIn, destination: Destination) -> Self {
        Self::Finished(Finished::in_session(signed_in, destination).into())
    }
}

/// Why a step was not taken.
pub enum StepError {
    Failed(Error),
    /// The attempt is no longer at that step.
    MovedOn(Progress),
}

pub type StepResult<T> = std::result::Result<T, StepError>;

impl StepError {
    /// For callers that go wherever the attempt is.
    pub fn into_progress(self) -> Result<Progress> {
        match self {
            Self::Failed(error) => Err(error),
            Self::MovedOn(progress) => Ok(progress),
        }
    }
}

impl<E: Into<Error>> From<E> for StepError {
    fn from(error: E) -> Self {
        Self::Failed(error.into())
    }
}
