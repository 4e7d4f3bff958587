use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use strum::{EnumString, IntoStaticStr};
use utoipa::ToSchema;

use super::details::Details;
use super::email::{Email, EmailWithStanding, Standing};
use super::factor::EnrolledFactors;
use super::key::UserKey;
use crate::domain::connection::{ExternalProfile, Profile, ProviderIdentity};
use crate::domain::signin::linking::Rule;
use crate::support::Timestamp;

/// How an account came to be.
#[derive(
    Clone, Copy, Debug, PartialEq, Serialize, Deserialize, EnumString, IntoStaticStr, ToSchema,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Origin {
    Provider,
    Registration,
    Admin,
    Import,
}

/// Who gave a user a role or claim.
#[derive(
    Clone, Copy, Debug, PartialEq, Serialize, Deserialize, EnumString, IntoStaticStr, ToSchema,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum EntitlementSource {
    Default,
    Admin,
    Provider,
    Hook,
    Import,
}

#[derive(Clone, Debug, PartialEq)]
pub struct User {
    pub key: UserKey,
    pub id: String,
    pub details: Details,
    pub picture: Option<String>,
    /// Of their last sign-in, for mail that they did not ask for.
    pub lang: Option<String>,
    pub disabled: bool,
    pub origin: Origin,
    /// Rises when the account changes hands or loses a way in; older evidence is then void.
    pub epoch: i64,
    pub created_at: Timestamp,
    pub last_sign_in_at: Option<Timestamp>,
    /// Whether other accounts have been merged into it.
    pub has_aliases: bool,
    /// Set on a registration that has been asked to confirm its address.
    pub confirm_by: Option<Timestamp>,
    /// The username that a registration gets once it is confirmed, if it is still free.
    pub requested_username: Option<String>,
}

impl User {
    /// A merged account counts as signed in to.
    pub fn is_unused(&self) -> bool {
        self.last_sign_in_at.is_none() && !self.has_aliases
    }

    pub fn is_unused_registration(&self) -> bool {
        self.origin == Origin::Registration && self.is_unused()
    }
}

#[derive(Clone)]
pub struct NewUser {
    pub origin: Origin,
    pub address: Option<EmailWithStanding>,
    pub details: Details,
    pub picture: Option<String>,
    /// Those that an admin gives, beside the default ones.
    pub roles: Vec<String>,
    pub password: Option<FirstPassword>,
}

#[derive(Clone)]
pub struct FirstPassword {
    pub hash: String,
    /// The browser that registered with it.
    pub registered_in: Option<String>,
}

impl NewUser {
    /// The nickname comes from the address, or else from the handle at the provider.
    pub fn new(origin: Origin, address: Option<EmailWithStanding>, profile: &Profile) -> Self {
        let from_address = address.as_ref().map(|address| address.email.local_part().to_owned());
        let nickname = from_address.or(profile.handle.clone());
        let details = Details { name: profile.name.clone(), nickname, ..Details::default() };
        Self {
            origin,
            address,
            details,
            picture: profile.picture.clone(),
            roles: Vec::new(),
            password: None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct UserEmail {
    pub email: Email,
    pub standing: Standing,
    pub primary: bool,
}

/// A provider's account that is linked to a user.
#[derive(Clone, Debug)]
pub struct Identity {
    pub key: i64,
    pub at: ProviderIdentity,
    /// What the provider last called the account: its address, else its handle or name.
    pub label: Option<String>,
    pub picture: Option<String>,
    pub rule: Rule,
    pub created_at: Timestamp,
}

/// A user with all that belongs to them.
#[derive(Clone, Debug)]
pub struct Account {
    pub user: User,
    pub emails: Vec<UserEmail>,
    pub identities: Vec<Identity>,
    /// The providers that were removed from it, by authority or by id, and when.
    pub disconnected: BTreeMap<String, Timestamp>,
    /// Sorted.
    pub roles: Vec<String>,
    pub role_sources: BTreeMap<String, EntitlementSource>,
    pub claims: BTreeMap<String, Value>,
    pub claim_sources: BTreeMap<String, EntitlementSource>,
    pub has_password: bool,
    /// Wrong passwords and authenticator codes since the last right ones.
    pub wrong_tries: u32,
    pub factors: EnrolledFactors,
    /// The ids that were merged into it.
    pub aliases: Vec<String>,
}

impl Account {
    /// The role that may act on other people's accounts.
    pub const ADMIN_ROLE: &str = "braid:admin";

    pub fn is_admin(&self) -> bool {
        self.roles.iter().any(|role| role == Self::ADMIN_ROLE)
    }

    /// What the person types beside their password.
    pub fn login_name(&self) -> Option<&str> {
        self.primary_email().map(|own| own.email.as_str()).or(self.user.details.username.as_deref())
    }

    /// How a page says which account it means.
    pub fn display_name(&self) -> &str {
        self.login_name().unwrap_or(&self.user.id)
    }

    /// In any letter case, since some frameworks read claims so.
    pub fn has_claim(&self, name: &str) -> bool {
        self.claims.keys().any(|own| own.eq_ignore_ascii_case(name))
    }

    pub fn has_identity_at(&self, authority: &str) -> bool {
        self.identities.iter().any(|identity| identity.at.authority == authority)
    }

    /// As it is stored, which is where mail goes, whatever spelling was typed.
    pub fn email(&self, email: &Email) -> Option<&UserEmail> {
        self.emails.iter().find(|own| own.email == *email)
    }

    /// A registration that nobody has confirmed or signed in to.
    pub fn is_unconfirmed_registration(&self) -> bool {
        self.user.is_unused_registration()
            && !self.emails.iter().any(|own| own.standing.is_confirmed())
    }

    /// Through an address that was never verified, a reset must leave nobody else a way in or a
    /// hold on it: whoever made the account may have attached one, and waited for the mailbox's owner.
    pub fn can_reset_through(&self, email: &Email) -> bool {
        let is_all_it_has =
            self.identities.is_empty() && self.emails.len() == 1 && self.factors.is_empty();
        self.email(email).is_some_and(|own| own.standing == Standing::Verified || is_all_it_has)
    }

    /// Whether a code sent to one of its emails, which has this standing, proves the account. An email
    /// that is not verified counts only if the account has lost every sign-in method, as by a release
    /// of its links: its maker has then left nothing to come back by.
    pub fn is_proved_by_mailbox(&self, standing: Standing) -> bool {
        let has_only_this_email = self.identities.is_empty()
            && !self.has_password
            && self.emails.len() == 1
            && self.factors.is_empty();
        standing == Standing::Verified || (!self.user.is_unused() && has_only_this_email)
    }

    pub fn primary_email(&self) -> Option<&UserEmail> {
        self.emails.iter().find(|email| email.primary)
    }
}

impl ExternalProfile {
    pub fn new_user(&self) -> NewUser {
        let origin = if self.identity.is_some() { Origin::Provider } else { Origin::Registration };
        NewUser::new(origin, self.confirmed_email().cloned(), &self.profile)
    }
}
