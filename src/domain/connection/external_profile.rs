use serde::{Deserialize, Serialize};

use crate::domain::claims::Claims;
use crate::domain::user::EmailWithStanding;

/// Someone at the door, as the way that they came in describes them.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ExternalProfile {
    /// Absent for a sign-in by mailed code, which stores no identity.
    pub identity: Option<ProviderIdentity>,
    pub profile: Profile,
    pub address: Option<EmailWithStanding>,
    /// Further confirmed addresses that the provider lists. They link nothing unasked.
    #[serde(rename = "other_addresses")]
    pub other_emails: Vec<EmailWithStanding>,
    pub entitlements: Entitlements,
}

/// The roles and custom claims that an identity brings, for as long as its provider says so.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Entitlements {
    pub roles: Vec<String>,
    pub claims: Claims,
}

impl ExternalProfile {
    /// Someone who comes by their mailbox alone.
    pub fn from_email(address: Option<EmailWithStanding>) -> Self {
        Self {
            identity: None,
            profile: Profile::default(),
            address,
            other_emails: Vec::new(),
            entitlements: Entitlements::default(),
        }
    }

    /// An unverified address counts as none at all.
    pub fn confirmed_email(&self) -> Option<&EmailWithStanding> {
        self.address.as_ref().filter(|address| address.standing.is_confirmed())
    }

    /// What its person would recognise it by.
    pub fn label(&self) -> Option<String> {
        let email = self.confirmed_email().map(|address| address.email.to_string());
        email.or(self.profile.handle.clone()).or(self.profile.name.clone())
    }

    pub fn provider(&self) -> Option<&str> {
        self.identity.as_ref().map(|identity| identity.provider.as_str())
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ProviderIdentity {
    /// The id in `providers.toml`. Only a label: tables get renamed.
    pub provider: String,
    /// With `subject`, the key: addresses and handles change hands.
    pub authority: String,
    pub subject: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Profile {
    pub name: Option<String>,
    pub handle: Option<String>,
    pub picture: Option<String>,
}
