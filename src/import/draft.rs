//! A user from another system, as their row is read. Braid's rules for what it stores are applied here.

use std::borrow::Cow;
use std::time::Duration;

use serde_json::Value;

use super::Source;
use super::row::{Fault, Row, fold};
use crate::config::provider::Provider;
use crate::crypto::{StoredHash, one_time_codes};
use crate::domain::linking::Rule;
use crate::domain::record::{
    AuthenticatorRecord, ClaimRecord, EmailRecord, Gaps, IdentityRecord, Moment, UserRecord,
};
use crate::domain::{self, Email, Standing, claims, text};
use crate::support::Timestamp;

/// A lockout that ends sooner came from wrong passwords, and not from an admin.
const BAN: Duration = Duration::from_secs(3600);

/// Other systems' names for a preset, folded.
const PRESET_NAMES: [(&str, &str); 9] = [
    ("googleoauth2", "google"),
    ("twitter", "x"),
    ("twitteroauth2", "x"),
    ("linkedinoidc", "linkedin"),
    ("linkedinoauth2", "linkedin"),
    ("slackoidc", "slack"),
    ("windowslive", "microsoft"),
    ("azure", "microsoft"),
    ("waad", "microsoft"),
];

pub struct Draft<'a> {
    source: &'a Source,
    pub user: UserRecord,
    pub notes: Vec<String>,
    pub left_out: Vec<Cow<'static, str>>,
    /// The row stands for no person, as a service account's does.
    pub is_nobody: bool,
}

pub fn check_hash(hash: &str, source: &Source) -> Result<(), Fault> {
    let parsed = StoredHash::parse(hash).ok_or(
        "its password hash is damaged or of a kind that Braid cannot check; \
         without it, they can reset their password",
    )?;
    parsed
        .excess(source.hash_cost)
        .map_or(Ok(()), |excess| Err(format!("its password hash costs too much: {excess}")))
}

impl<'a> Draft<'a> {
    pub fn new(source: &'a Source, id: String, gaps: Gaps) -> Self {
        let roles = source
            .default_roles
            .iter()
            .map(|role| (role.clone(), domain::Source::Default))
            .collect();
        Self {
            source,
            user: UserRecord { id, roles, gaps, ..UserRecord::default() },
            notes: Vec::new(),
            left_out: Vec::new(),
            is_nobody: false,
        }
    }

    pub fn leave_out(&mut self, what: impl Into<Cow<'static, str>>) {
        self.left_out.push(what.into());
    }

    pub fn skip(&mut self, what: &'static str) {
        (self.left_out, self.is_nobody) = (vec![what.into()], true);
    }

    /// Notes which of these columns the export has, filled or not.
    pub fn optional_columns(&mut self, row: &Row, columns: &[&str]) {
        columns.iter().for_each(|names| self.user.gaps.add_part(row.has(names)));
    }

    /// The fields that go by much the same names everywhere.
    pub fn profile(&mut self, row: &Row) {
        let (user, line) =
            (&mut self.user, |names| row.text(names).as_deref().and_then(text::tidy));
        let parts: Vec<_> = [line("firstname givenname"), line("lastname familyname")]
            .into_iter()
            .flatten()
            .collect();
        user.name =
            line("name displayname fullname").or(text::tidy(&parts.join(" "))).or(user.name.take());
        user.nickname = line("nickname").or(user.nickname.take());
        user.phone_number = line("phonenumber phone").or(user.phone_number.take());
        match row.text("picture photourl avatarurl").map(|url| text::web_url(&url)) {
            Some(None) => self.leave_out("pictures that are not web URLs"),
            picture => self.user.picture = picture.flatten().or(self.user.picture.take()),
        }
    }

    pub fn username(&mut self, row: &Row) -> Result<(), Fault> {
        self.user.username = row.text("username");
        match &self.user.username {
            Some(name) if !text::is_identifier(name) => {
                Err("its username must be 1 to 255 bytes on one line".into())
            }
            _ => Ok(()),
        }
    }

    pub fn created(&mut self, at: Result<Option<Timestamp>, Fault>) {
        match at {
            Ok(Some(at)) if (Timestamp(0)..=self.source.now + BAN * 24).contains(&at) => {
                self.user.created_at = Some(Moment(at))
            }
            Ok(None) => {}
            _ => self.leave_out("dates of creation that could not be read"),
        }
    }

    pub fn locked_until(&mut self, until: Option<Timestamp>) {
        match until {
            Some(until) if until > self.source.now + BAN => self.user.disabled = true,
            Some(until) if until > self.source.now => {
                self.leave_out("lockouts that end within an hour")
            }
            _ => {}
        }
    }

    /// The first is the primary one.
    pub fn email(&mut self, address: Option<String>, is_confirmed: bool) -> Result<(), Fault> {
        self.email_as(address, if is_confirmed { Standing::Verified } else { Standing::Unverified })
    }

    pub fn email_as(&mut self, address: Option<String>, standing: Standing) -> Result<(), Fault> {
        let Some(address) = address else { return Ok(()) };
        let email: Email = address.parse().map_err(|error| format!("{address:?}: {error}"))?;
        let standing = self.source.standing.unwrap_or(standing);
        match self.user.emails.iter_mut().find(|own| own.email == email) {
            Some(own) => own.standing = own.standing.max(standing),
            None => self.user.emails.push(EmailRecord { email, standing, primary: false }),
        }
        Ok(())
    }

    pub fn password(&mut self, hash: Option<String>) -> Result<(), Fault> {
        hash.iter().try_for_each(|hash| check_hash(hash, self.source))?;
        self.user.password_hash = hash;
        Ok(())
    }

    /// A second factor, with its seed in base32 if it is an authenticator app. One that cannot be
    /// brought still protects the account: see [`AuthenticatorRecord::WITHOUT_SEED`].
    pub fn second_factor(&mut self, seed: Option<&str>) {
        let seed = seed.and_then(one_time_codes::read_seed).map(|seed| seed.expose().to_owned());
        let earlier = self.user.authenticator.take();
        if earlier.is_some() {
            self.leave_out("further second factors of one user");
        }
        let seed = earlier.and_then(|earlier| earlier.seed).or(seed);
        self.user.authenticator =
            Some(AuthenticatorRecord { seed, last_step: 0, created_at: None });
    }

    pub fn role(&mut self, name: &str) {
        let name = name.trim();
        if !text::is_identifier(name) || text::is_reserved(name) {
            return self.leave_out("roles that are blank or start with braid:");
        }
        self.user.roles.entry(name.to_owned()).or_insert(domain::Source::Import);
    }

    /// A name that comes again makes a list.
    pub fn claim(&mut self, name: &str, value: Value) {
        let earlier = self.user.claims.iter().find(|(own, _)| own.eq_ignore_ascii_case(name));
        let (name, value) = match earlier.map(|(own, claim)| (own.clone(), claim.value.clone())) {
            Some((own, Value::Array(items))) => (own, [items, vec![value]].concat().into()),
            Some((own, first)) => (own, vec![first, value].into()),
            None => (name.to_owned(), value),
        };
        match value {
            Value::Null => {}
            _ if !claims::is_free(&name) => {
                self.leave_out(format!("claims with the reserved name {name}"))
            }
            _ if !claims::fits(&value) => self.leave_out("claims over 4 KiB"),
            value => drop(
                self.user
                    .claims
                    .insert(name, ClaimRecord { value, source: domain::Source::Import }),
            ),
        }
    }

    /// An object that only the app could write. Its `roles` are roles.
    pub fn app_data(&mut self, data: Value) {
        let Value::Object(fields) = data else { return };
        for (name, value) in fields {
            match value {
                Value::Array(roles) if name == "roles" && roles.iter().all(Value::is_string) => {
                    roles.iter().filter_map(Value::as_str).for_each(|role| self.role(role));
                }
                value => self.claim(&name, value),
            }
        }
    }

    fn provider(&self, name: &str) -> Option<(&'a Provider, bool)> {
        let Source { providers, provider_names, .. } = self.source;
        if let Some((_, id)) =
            provider_names.iter().find(|(theirs, _)| theirs.eq_ignore_ascii_case(name))
        {
            return providers
                .iter()
                .find(|provider| provider.id.eq_ignore_ascii_case(id))
                .map(|provider| (provider, true));
        }
        let folded = fold(name.trim_end_matches(".com"));
        let usual = PRESET_NAMES
            .iter()
            .find(|(theirs, _)| *theirs == folded)
            .map_or(folded.as_str(), |(_, preset)| preset);
        // A preset that anyone can host names no one server.
        let by_preset =
            || providers.iter().find(|provider| provider.hosted_preset.as_deref() == Some(usual));
        providers
            .iter()
            .find(|provider| [&folded, usual].contains(&&*fold(&provider.id)))
            .or_else(by_preset)
            .map(|provider| (provider, false))
    }

    /// `name` is the provider's, as the export has it.
    pub fn identity(&mut self, name: &str, subject: String, label: Option<String>) {
        let Some((provider, was_named)) = self.provider(name) else {
            self.user.gaps.has_unplaced_link = true;
            return self.leave_out(format!(
                "links to {name}, which is not set up here \
                 (add it, or use --provider {name}=ID; then run again with --update)"
            ));
        };
        let fits = match provider.hosted_preset.as_deref() {
            Some("microsoft") => subject.contains(':'),
            Some("bitbucket") => subject.starts_with('{'),
            _ => true,
        };
        if !fits && !was_named {
            return self.leave_out(format!(
                "links to {name}, which the export keys otherwise than Braid does \
                 (these people link again by address)"
            ));
        }
        let identity = IdentityRecord {
            provider: provider.id.clone(),
            authority: provider.authority.clone(),
            subject,
            rule: Rule::Imported,
            profile: [("email".to_owned(), label.as_deref().and_then(text::tidy))].into(),
            entitlements: Default::default(),
            tokens: Vec::new(),
            created_at: None,
            last_used_at: None,
        };
        if !self.user.identities.iter().any(|own| own.unique() == identity.unique()) {
            self.user.identities.push(identity);
        }
    }
}

/// So that a fault in another table's row says where that is.
pub fn at<T>(row: &Row, read: Result<T, Fault>) -> Result<T, Fault> {
    read.map_err(|fault| format!("{}: {fault}", row.place))
}
