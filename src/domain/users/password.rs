//! The rules for new passwords, and the lockout after too many wrong passwords.

use std::collections::BTreeSet;
use std::time::Duration;

use schemars::JsonSchema;
use serde::Deserialize;
use unicode_normalization::UnicodeNormalization;

use super::email::Email;
use crate::domain::error::FieldError;
use crate::support::{Secret, Timestamp};

pub const MAX_BYTES: usize = 1024;
pub const MAX_FAILURES: u32 = 10;

/// The 10,000 most common passwords of eight characters or more, in lower case. They come from Mark
/// Burnett's public-domain corpus, as ranked in the npm package `@zxcvbn-ts/language-common`.
const COMMON: &str = include_str!("common_passwords.txt");

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum CharacterClass {
    Lower,
    Upper,
    Digit,
    Symbol,
}

#[derive(Clone, Debug)]
pub struct PasswordPolicy {
    pub min_length: usize,
    pub block_common: bool,
    pub require: Vec<CharacterClass>,
}

/// Returns the form in which a password is checked and hashed: Unicode NFC, as in RFC 8265. Keyboards
/// differ in whether they send an accented letter as one character or as two.
pub fn normalize(password: &Secret) -> Secret {
    Secret::new(password.expose().nfc().collect::<String>())
}

/// Returns the other forms of a password that a hash from an import, or from Braid 0.1.0, may have been
/// made from. A password in ASCII has none.
pub fn other_forms(typed: &Secret) -> Vec<Secret> {
    let mut forms = BTreeSet::from([typed.expose().to_owned(), typed.expose().nfd().collect()]);
    forms.remove(normalize(typed).expose());
    forms.into_iter().map(Secret::new).collect()
}

impl PasswordPolicy {
    /// Returns an error for every rule that the password breaks.
    pub fn check(&self, password: &str, email: Option<&Email>) -> Vec<FieldError> {
        let broken = |code| FieldError::new("password", code);
        if password.len() > MAX_BYTES {
            return vec![broken("too_long").with_limit(MAX_BYTES)];
        }
        let mut errors = Vec::new();
        if password.chars().count() < self.min_length {
            errors.push(broken("too_short").with_limit(self.min_length));
        }
        if self.block_common && is_guessable(&password.to_lowercase(), email) {
            errors.push(broken("too_common"));
        }
        for class in &self.require {
            let (is_member, code): (fn(char) -> bool, _) = match class {
                CharacterClass::Lower => (char::is_lowercase, "needs_lower"),
                CharacterClass::Upper => (char::is_uppercase, "needs_upper"),
                CharacterClass::Digit => (char::is_numeric, "needs_digit"),
                CharacterClass::Symbol => (|c| !c.is_alphanumeric(), "needs_symbol"),
            };
            if !password.contains(is_member) {
                errors.push(broken(code));
            }
        }
        errors
    }
}

fn is_guessable(folded: &str, email: Option<&Email>) -> bool {
    let is_one_character =
        folded.chars().next().is_some_and(|first| folded.chars().all(|c| c == first));
    is_one_character
        || email.is_some_and(|email| folded == email.as_str().to_lowercase())
        || COMMON.lines().any(|common| common == folded)
}

/// A user's stored password.
#[derive(Clone)]
pub struct Password {
    /// In PHC format.
    pub hash: String,
    /// Identifies this password. It stays the same after a rehash, and differs for a new password.
    pub stamp: String,
    pub failures: PasswordFailures,
    /// The id of the browser in which the user registered with this password.
    pub registered_in: Option<String>,
}

/// Wrong passwords, counted in a time window that starts at the first failure.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PasswordFailures {
    pub count: u32,
    pub since: Option<Timestamp>,
}

impl PasswordFailures {
    fn current(self, window: Duration, now: Timestamp) -> Self {
        if self.since.is_some_and(|since| now < since + window) { self } else { Self::default() }
    }

    pub fn is_locked(self, window: Duration, now: Timestamp) -> bool {
        self.current(window, now).count >= MAX_FAILURES
    }

    /// Returns the time until the window ends.
    pub fn wait(self, window: Duration, now: Timestamp) -> Duration {
        self.since.map_or(Duration::ZERO, |since| (since + window).since(now))
    }

    pub fn plus_one(self, window: Duration, now: Timestamp) -> Self {
        let Self { count, since } = self.current(window, now);
        Self { count: (count + 1).min(MAX_FAILURES), since: since.or(Some(now)) }
    }
}
