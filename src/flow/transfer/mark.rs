//! What an import brought for a user, as digests. A later run compares marks, and so changes only what
//! has changed at the source, whatever has happened here.

use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::crypto::fingerprint;
use crate::domain::Email;
use crate::domain::record::UserRecord;
use crate::import::Format;

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Mark {
    pub format: String,
    pub profile: String,
    pub password: String,
    pub authenticator: String,
    pub disabled: bool,
    /// The primary one first.
    pub emails: Vec<String>,
    rest: String,
}

fn digest(value: impl Serialize) -> String {
    fingerprint(&json!(value).to_string()).chars().take(11).collect()
}

impl Mark {
    pub fn of(user: &UserRecord, format: Format) -> Self {
        let mut emails: Vec<_> = user.emails.iter().collect();
        emails.sort_by_key(|own| !own.primary);
        let identities: Vec<_> =
            user.identities.iter().map(|own| (&own.authority, &own.subject)).collect();
        Self {
            format: <&str>::from(format).to_owned(),
            profile: digest([
                &user.username,
                &user.name,
                &user.nickname,
                &user.picture,
                &user.phone_number,
                &user.address,
            ]),
            password: digest(&user.password_hash),
            authenticator: digest(user.authenticator.as_ref().map(|own| &own.seed)),
            disabled: user.disabled,
            emails: emails.iter().map(|own| digest(own.email.canonical())).collect(),
            rest: digest((&user.emails, &user.roles, &user.claims, identities)),
        }
    }

    pub fn has(&self, email: &Email) -> bool {
        self.emails.contains(&digest(email.canonical()))
    }

    pub fn had_password(&self) -> bool {
        self.password != digest(())
    }

    pub fn had_authenticator(&self) -> bool {
        self.authenticator != digest(())
    }

    /// As a list, since there is one for every user.
    pub fn to_text(&self) -> String {
        let Self { format, profile, password, authenticator, disabled, emails, rest } = self;
        json!([format, profile, password, authenticator, disabled, emails, rest]).to_string()
    }
}
