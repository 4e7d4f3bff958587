//! The parts of a profile that a person types in.

use crate::domain::error::FieldError;
use crate::domain::text::MAX_NAME_CHARS;

const MAX_USERNAME_CHARS: usize = 64;
const MAX_PHONE_CHARS: usize = 32;
const MAX_POSTAL_ADDRESS_CHARS: usize = 512;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Details {
    pub username: Option<String>,
    pub name: Option<String>,
    pub nickname: Option<String>,
    pub phone: Option<String>,
    pub postal_address: Option<String>,
}

/// An edit as the user typed it. A field that is `None` is unchanged, and a blank field is cleared.
#[derive(Clone, Debug, Default)]
pub struct DetailsChange(pub Details);

impl DetailsChange {
    /// Returns the new details, and all of their validation errors.
    pub fn apply(&self, current: &Details) -> (Details, Vec<FieldError>) {
        let mut errors = Vec::new();
        let mut field =
            |name, typed: &Option<String>, current: &Option<String>, rule: FieldRule| {
                let Some(typed) = typed else { return current.clone() };
                let text = typed.trim().replace("\r\n", "\n");
                // An unchanged value is not validated, because it may have been stored under different rules.
                if Some(&text) != current.as_ref() {
                    errors.extend(rule.check(name, &text));
                }
                Some(text).filter(|text| !text.is_empty())
            };
        let typed = &self.0;
        let details = Details {
            username: field("username", &typed.username, &current.username, USERNAME),
            name: field("name", &typed.name, &current.name, LINE),
            nickname: field("nickname", &typed.nickname, &current.nickname, LINE),
            phone: field("phoneNumber", &typed.phone, &current.phone, PHONE),
            postal_address: field(
                "address",
                &typed.postal_address,
                &current.postal_address,
                POSTAL,
            ),
        };
        (details, errors)
    }
}

struct FieldRule {
    max_chars: usize,
    allows: fn(char) -> bool,
    code: &'static str,
}

/// Only ASCII, so that Unicode look-alikes cannot imitate a username. No `@`, so that a username
/// cannot be mistaken for an email.
const USERNAME: FieldRule = FieldRule {
    max_chars: MAX_USERNAME_CHARS,
    allows: |c| c.is_ascii_alphanumeric() || "._-".contains(c),
    code: "username",
};
const LINE: FieldRule =
    FieldRule { max_chars: MAX_NAME_CHARS, allows: |c| !c.is_control(), code: "control_character" };
const PHONE: FieldRule = FieldRule {
    max_chars: MAX_PHONE_CHARS,
    allows: |c| c.is_ascii_digit() || " +-()./x".contains(c),
    code: "phone",
};
const POSTAL: FieldRule = FieldRule {
    max_chars: MAX_POSTAL_ADDRESS_CHARS,
    allows: |c| c == '\n' || !c.is_control(),
    code: "control_character",
};

impl FieldRule {
    fn check(&self, field: &str, text: &str) -> Option<FieldError> {
        if text.chars().count() > self.max_chars {
            return Some(FieldError::new(field, "too_long").with_limit(self.max_chars));
        }
        (!text.chars().all(self.allows)).then(|| FieldError::new(field, self.code))
    }
}
