//! A user as one session sees them.

use std::collections::BTreeMap;

use serde_json::Value;

use super::account::{User, UserEmail};
use crate::domain::connection::{Entitlements, ProviderIdentity};

/// A user with all that a token may tell of them.
#[derive(Clone, Debug)]
pub struct Person {
    pub user: User,
    /// The primary one.
    pub email: Option<UserEmail>,
    /// Those that count: the account's own, and those of the identities that have been applied.
    pub roles: Vec<String>,
    pub aliases: Vec<String>,
    /// Custom claims, as `roles`.
    pub custom: BTreeMap<String, Value>,
    /// What does not count yet, the latest used identity first.
    pub unapplied: Vec<IdentityEntitlements>,
}

/// The roles and claims that a provider gives to one linked identity.
#[derive(Clone, Debug)]
pub struct IdentityEntitlements {
    pub key: i64,
    pub identity: ProviderIdentity,
    pub entitlements: Entitlements,
}

impl Person {
    /// Makes the roles and claims of these identities count. A claim that already counts stays.
    pub fn with_entitlements_of(mut self, applies: impl Fn(&IdentityEntitlements) -> bool) -> Self {
        for applied in self.unapplied.extract_if(.., |one| applies(one)) {
            self.roles.extend(applied.entitlements.roles);
            for (name, value) in applied.entitlements.claims {
                if !self.custom.keys().any(|own| own.eq_ignore_ascii_case(&name)) {
                    self.custom.insert(name, value);
                }
            }
        }
        self.roles.sort();
        self.roles.dedup();
        self
    }

    /// Whether or not they count in this session.
    pub fn every_role(&self) -> impl Iterator<Item = &String> {
        self.roles.iter().chain(self.unapplied.iter().flat_map(|one| &one.entitlements.roles))
    }
}
