use std::fmt;

use super::amr::AuthMethod;
use super::attempt::{Attempt, Purpose, Subject};

/// One of the choices on the login page.
#[derive(Clone, Debug, PartialEq)]
pub enum LoginChoice {
    Provider(String),
    Password,
    Passkey,
    MailedCode,
}

impl LoginChoice {
    /// Returns the choice by which this person would sign in again. There is none after an admin's link, a
    /// connection or a step-up.
    pub fn of(attempt: &Attempt) -> Option<Self> {
        if matches!(attempt.purpose, Purpose::Connect { .. } | Purpose::StepUp { .. }) {
            return None;
        }
        match (&attempt.subject, attempt.evidence.methods.first()?) {
            (Subject::Provider { .. }, _) => attempt.provider().map(|id| Self::Provider(id.into())),
            (Subject::Email(_), _) => attempt.evidence.link.is_none().then_some(Self::MailedCode),
            // The link of a registration or of a reset leaves the person with a password.
            (_, AuthMethod::Password | AuthMethod::Mail) => Some(Self::Password),
            (_, AuthMethod::HardwareKey | AuthMethod::SoftwareKey) => Some(Self::Passkey),
            _ => None,
        }
    }
}

impl fmt::Display for LoginChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Provider(id) => write!(f, "provider-{id}"),
            Self::Password => f.write_str("password"),
            Self::Passkey => f.write_str("passkey"),
            Self::MailedCode => f.write_str("code"),
        }
    }
}
