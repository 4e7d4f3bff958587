//! What Braid mails, and the single-use links in it.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use strum::{EnumIter, EnumString, IntoStaticStr};

use crate::domain::signin::Destination;
use crate::domain::user::{Account, Email, Standing, UserKey};
use crate::support::Timestamp;

pub const DEFAULT_LANG: &str = "en";

/// A mail before it is rendered. Its fields are the variables of the mail templates.
#[derive(Clone, Serialize, Deserialize)]
pub struct EmailMessage {
    pub kind: EmailKind,
    pub to: Email,
    pub lang: String,
    pub name: Option<String>,
    /// What to do, if there is a link to follow.
    pub url: Option<String>,
    pub code: Option<String>,
    /// The provider, address or number that a notice is about.
    pub about: Option<String>,
}

/// Its sentences are `mail-{kind}` in the catalogue.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, EnumIter, IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum EmailKind {
    Confirm,
    ConfirmAddress,
    Reset,
    AlreadyRegistered,
    FinishRegistering,
    LoginLink,
    Code,
    Linked,
    Unlinked,
    PasswordChanged,
    AddressChanged,
    AuthenticatorAdded,
    AuthenticatorRemoved,
    PasskeyAdded,
    PasskeyRemoved,
    FactorsReset,
    RecoveryCodesMade,
    RecoveryCodeUsed,
    WrongCodes,
    Deleted,
    Merged,
    Unmerged,
    Invited,
    HelpGiven,
    HelpDeclined,
}

impl EmailMessage {
    pub fn new(kind: EmailKind, to: &Email, lang: Option<&str>) -> Self {
        let lang = lang.unwrap_or(DEFAULT_LANG);
        Self {
            kind,
            to: to.clone(),
            lang: lang.to_owned(),
            name: None,
            url: None,
            code: None,
            about: None,
        }
    }

    /// A name is free text. Only the holder of a `verified` address is known to have chosen it, so
    /// no other mailbox is sent it.
    pub fn with_recipient_name(self, account: &Account) -> Self {
        let is_owner =
            account.email(&self.to).is_some_and(|own| own.standing == Standing::Verified);
        Self { name: account.user.details.name.clone().filter(|_| is_owner), ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, EnumString, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum LinkKind {
    /// Verify an address that the account has.
    Confirm,
    AddAddress,
    ChangeAddress,
    Reset,
    /// Made by an admin.
    Login,
    Invite,
}

impl LinkKind {
    pub fn lifetime(self) -> Duration {
        let hours = match self {
            Self::Confirm | Self::AddAddress | Self::ChangeAddress => 24,
            Self::Reset | Self::Login => 1,
            Self::Invite => 7 * 24,
        };
        Duration::from_secs(hours * 3600)
    }

    pub fn route(self) -> &'static str {
        match self {
            Self::Confirm | Self::AddAddress | Self::ChangeAddress => "/account/confirm",
            Self::Reset => "/account/reset",
            Self::Login | Self::Invite => "/login/link",
        }
    }
}

#[derive(Clone, Debug)]
pub struct MailLink {
    pub kind: LinkKind,
    pub user: UserKey,
    /// The user's epoch when it was made; it is void in any other.
    pub epoch: i64,
    /// The mailbox that opening it shows. An admin's link shows none.
    pub email: Option<Email>,
    pub destination: Destination,
    pub expires: Timestamp,
}
