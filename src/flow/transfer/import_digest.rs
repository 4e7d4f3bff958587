//! What an import brought for a user, as digests. A later run compares marks, and so changes only what
//! has changed at the source, whatever has happened here.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::crypto::fingerprint;
use crate::domain::user::{
    Authenticator, AuthenticatorRecord, Email, EmailRecord, EntitlementSource, Standing, UserRecord,
};
use crate::import::formats::Format;

/// An id of this length is random. A shorter one may be a counter, which another source has too.
const UNIQUE_ID_BYTES: usize = 20;
/// In place of a seed's digest, for a second factor that could not be brought.
const NO_SEED: &str = "no seed";

/// The digest of nothing is empty.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct ImportDigest {
    pub format: String,
    parts: u32,
    created: Option<i64>,
    /// In the order of [`UserRecord::profile`].
    pub profile: [String; 6],
    pub password: String,
    pub authenticator: String,
    pub disabled: bool,
    /// The primary one first.
    pub emails: Vec<String>,
    standings: String,
    roles: Vec<String>,
    /// Name and value.
    claims: Vec<(String, String)>,
    links: Vec<String>,
}

fn digest(value: impl Serialize) -> String {
    let text = serde_json::to_string(&value).ok().filter(|text| text != "null");
    text.map(|text| fingerprint(&text).chars().take(11).collect()).unwrap_or_default()
}

impl ImportDigest {
    pub fn of(user: &UserRecord, format: Format) -> Self {
        let mut emails: Vec<_> = user.emails.iter().collect();
        emails.sort_by_key(|own| !own.primary);
        let roles = user.roles.iter().filter(|(_, source)| **source == EntitlementSource::Import);
        Self {
            format: <&str>::from(format).to_owned(),
            parts: user.gaps.parts,
            created: user.created_at.map(|at| at.0.0 / 1000),
            profile: user.profile().map(digest),
            password: digest(&user.password_hash),
            authenticator: match &user.authenticator {
                Some(AuthenticatorRecord { seed: None, .. }) => NO_SEED.to_owned(),
                own => digest(own.as_ref().map(|own| &own.seed)),
            },
            disabled: user.disabled,
            emails: emails.iter().map(|own| digest(own.email.canonical())).collect(),
            standings: digest(&user.emails),
            roles: roles.map(|(role, _)| digest(role)).collect(),
            claims: user
                .claims
                .iter()
                .map(|(name, own)| (digest(name), digest(&own.value)))
                .collect(),
            links: user
                .identities
                .iter()
                .map(|own| digest((&own.authority, &own.subject)))
                .collect(),
        }
    }

    /// The mark that takes the place of this one.
    pub fn next(&self, user: &UserRecord, format: Format) -> Self {
        let mut next = Self::of(user, format);
        next.parts |= self.parts;
        next.created = self.created.or(next.created);
        // A seed that an earlier export had is better than none.
        if next.authenticator == NO_SEED && !self.authenticator.is_empty() {
            next.authenticator.clone_from(&self.authenticator);
        }
        next
    }

    pub fn is_for(&self, user: &UserRecord, new: &Self) -> bool {
        let shares = |old: &[String], new: &[String]| {
            old.iter().any(|own| !own.is_empty() && new.contains(own))
        };
        let names = |mark: &Self| [mark.profile[0].clone(), mark.password.clone()];
        user.id.len() >= UNIQUE_ID_BYTES
            || match self.created.zip(user.created_at) {
                Some((old, new)) => old == new.0.0 / 1000,
                None => {
                    shares(&self.emails, &new.emails)
                        || shares(&self.links, &new.links)
                        || shares(&names(self), &names(new))
                }
            }
    }

    /// Whether the user's export lacks a table or column that an earlier one had.
    pub fn has_more_parts_than(&self, user: &UserRecord) -> bool {
        self.parts & !user.gaps.parts != 0
    }

    /// An address, or the username.
    pub fn loses_a_login_in(&self, new: &Self) -> bool {
        self.emails.iter().any(|own| !new.emails.contains(own))
            || (!self.profile[0].is_empty() && new.profile[0].is_empty())
    }

    pub fn loses_anything_in(&self, new: &Self) -> bool {
        let credentials =
            [(&self.password, &new.password), (&self.authenticator, &new.authenticator)];
        let mut values = self.profile.iter().zip(&new.profile).chain(credentials);
        values.any(|(old, new)| !old.is_empty() && new.is_empty())
            || (self.disabled && !new.disabled)
            || self.loses_a_login_in(new)
            || self.roles.iter().any(|own| !new.roles.contains(own))
            || self.links.iter().any(|own| !new.links.contains(own))
            || self.claims.iter().any(|(name, _)| new.claims.iter().all(|(own, _)| own != name))
    }

    /// Whether the import that this marks brought these same addresses, all as `verified`.
    pub fn had_all_verified(&self, user: &UserRecord) -> bool {
        let verified =
            |own: &EmailRecord| EmailRecord { standing: Standing::Verified, ..own.clone() };
        self.standings == digest(user.emails.iter().map(verified).collect::<Vec<_>>())
    }

    pub fn has(&self, email: &Email) -> bool {
        self.emails.contains(&digest(email.canonical()))
    }

    /// Whether this is the one that the import brought.
    pub fn has_authenticator(&self, here: &Authenticator) -> bool {
        match here.last_step {
            AuthenticatorRecord::NO_STEP_LEFT => self.authenticator == NO_SEED,
            _ => self.authenticator == digest(here.seed.expose()),
        }
    }

    pub fn has_role(&self, role: &str) -> bool {
        self.roles.contains(&digest(role))
    }

    pub fn has_claim(&self, name: &str, value: &Value) -> bool {
        self.claims.contains(&(digest(name), digest(value)))
    }

    /// As a list, since there is one for every user.
    pub fn to_text(&self) -> String {
        let Self {
            format,
            parts,
            created,
            profile,
            password,
            authenticator,
            disabled,
            emails,
            standings,
            roles,
            claims,
            links,
        } = self;
        json!([
            format,
            parts,
            created,
            profile,
            password,
            authenticator,
            disabled,
            emails,
            standings,
            roles,
            claims,
            links
        ])
        .to_string()
    }
}
