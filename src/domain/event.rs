use serde::Serialize;
use strum::{IntoStaticStr, VariantNames};

use super::factor::FactorKind;
use super::linking::Rule;
use super::mail::LetterKind;
use super::{Algorithm, Code, Email, Method, Origin, Standing};
use crate::support::Timestamp;

/// An entry of the audit trail. It is written in the transaction that it describes.
#[derive(Clone, Debug, Serialize, IntoStaticStr, VariantNames)]
#[serde(untagged)]
pub enum Event {
    #[strum(serialize = "user.created")]
    UserCreated { origin: Origin },
    #[strum(serialize = "user.updated")]
    UserUpdated {},
    #[strum(serialize = "user.claimed")]
    UserClaimed {},
    #[strum(serialize = "user.deleted")]
    UserDeleted { id: String, by: String },
    #[strum(serialize = "user.disabled")]
    UserDisabled {},
    #[strum(serialize = "user.enabled")]
    UserEnabled {},
    #[strum(serialize = "identity.linked")]
    IdentityLinked {
        provider: String,
        subject: String,
        rule: Rule,
        standing: Option<Standing>,
        proof: Option<String>,
    },
    #[strum(serialize = "identity.unlinked")]
    IdentityUnlinked { provider: String, subject: String },
    /// The person took Braid's access away, at the provider.
    #[strum(serialize = "identity.deauthorized")]
    IdentityDeauthorized { provider: String },
    /// The person asked there for their data to be deleted.
    #[strum(serialize = "identity.erased")]
    IdentityErased { provider: String },
    #[strum(serialize = "email.verified")]
    EmailVerified { email: Email },
    #[strum(serialize = "email.primary")]
    EmailMadePrimary { email: Email },
    #[strum(serialize = "email.removed")]
    EmailRemoved { email: Email },
    /// Its mailbox's holder took it. `stranded` says that the account now has no way in.
    #[strum(serialize = "email.taken")]
    EmailTaken { email: Email, stranded: bool },
    #[strum(serialize = "password.changed")]
    PasswordChanged {},
    #[strum(serialize = "password.reset")]
    PasswordReset {},
    #[strum(serialize = "password.failed")]
    PasswordFailed {},
    #[strum(serialize = "factor.added")]
    FactorAdded { factor: FactorKind, name: Option<String> },
    #[strum(serialize = "factor.removed")]
    FactorRemoved { factor: FactorKind, name: Option<String> },
    #[strum(serialize = "factor.failed")]
    FactorFailed {},
    /// An admin removed them all.
    #[strum(serialize = "factor.reset")]
    FactorsReset {},
    #[strum(serialize = "recovery.made")]
    RecoveryCodesMade {},
    #[strum(serialize = "recovery.used")]
    RecoveryCodeUsed {},
    #[strum(serialize = "browser.trusted")]
    BrowserTrusted {},
    #[strum(serialize = "browser.forgotten")]
    BrowserForgotten {},
    #[strum(serialize = "mail.requested")]
    MailRequested { kind: LetterKind },
    #[strum(serialize = "signin.link_made")]
    LoginLinkMade {},
    #[strum(serialize = "signin.finished")]
    SignedIn { rule: Option<Rule>, provider: Option<String>, methods: Vec<Method> },
    #[strum(serialize = "signin.refused")]
    SignInRefused { rule: Option<Rule>, provider: Option<String>, code: Code },
    #[strum(serialize = "session.ended")]
    SignedOut { sid: String },
    #[strum(serialize = "session.all_ended")]
    SignedOutEverywhere {},
    #[strum(serialize = "app.allowed")]
    AppAllowed { app: String, scopes: Vec<String> },
    #[strum(serialize = "app.removed")]
    AppRemoved { app: String },
    #[strum(serialize = "app.device_allowed")]
    DeviceAllowed { app: String },
    /// A code or refresh token came back after it was spent, so its grant was ended.
    #[strum(serialize = "app.token_reused")]
    TokenReused { app: String },
    #[strum(serialize = "keys.rotated")]
    KeysRotated { algorithm: Algorithm, revoked: bool },
}

/// An event as it was stored, perhaps by another version of Braid.
#[derive(Clone, Debug)]
pub struct PastEvent {
    pub at: Timestamp,
    pub kind: String,
    pub detail: serde_json::Value,
    pub ip: Option<String>,
}
