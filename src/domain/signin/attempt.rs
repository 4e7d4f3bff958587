use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::amr::AuthMethod;
use super::destination::Destination;
use crate::domain::claims::Claims;
use crate::domain::connection::ExternalProfile;
use crate::domain::user::{Email, NewFactor, User, UserKey};
use crate::support::{Secret, Timestamp};

pub const LIFETIME: Duration = Duration::from_secs(15 * 60);

/// With `S = ()`, nobody has claimed to be anyone yet, as while the person is at their provider.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Attempt<S = Subject> {
    pub id: String,
    /// The mark of the only browser that may go on with it. A JSON client that keeps no cookies
    /// has none, and is known by the id alone.
    pub browser: Option<String>,
    pub purpose: Purpose,
    pub destination: Destination,
    pub channel: Channel,
    /// Whether the destination takes nobody without a second factor.
    pub requires_factor: bool,
    pub subject: S,
    pub evidence: Evidence,
    pub code: Option<MailedCode>,
    /// Whether the session's cookie should outlast the browser's closing.
    pub remember: bool,
    pub locale: Option<String>,
    pub expires: Timestamp,
}

/// Who is signing in, as the first step showed it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Subject {
    /// A password, a passkey, a link or a session has named the account itself.
    Account(AccountVersion),
    /// A mailed code or link. The linking rules decide which account the email leads to.
    Email(ExternalProfile),
    /// A provider's profile, with its access and refresh tokens if the settings keep those.
    Provider { external: ExternalProfile, sealed_tokens: Option<String> },
}

/// Who gets the result of an attempt.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Channel {
    Browser,
    /// A JSON or token request for this app.
    Api {
        app: String,
    },
    /// A browser that collects evidence for this app's token exchange, which the app then finishes.
    Exchange {
        app: String,
        exchange_id: String,
    },
}

impl Channel {
    pub fn app(&self) -> Option<&str> {
        match self {
            Self::Browser => None,
            Self::Api { app } | Self::Exchange { app, .. } => Some(app),
        }
    }

    pub fn is_exchange(&self) -> bool {
        matches!(self, Self::Exchange { .. })
    }
}

impl Attempt<()> {
    pub fn with_subject(self, subject: Subject) -> Attempt {
        let Self {
            id,
            browser,
            purpose,
            destination,
            channel,
            requires_factor,
            subject: (),
            evidence,
            code,
            remember,
            locale,
            expires,
        } = self;
        Attempt {
            id,
            browser,
            purpose,
            destination,
            channel,
            requires_factor,
            subject,
            evidence,
            code,
            remember,
            locale,
            expires,
        }
    }
}

impl Attempt {
    /// What the linking rules go by, unless the account is already named.
    pub fn external_profile(&self) -> Option<&ExternalProfile> {
        match &self.subject {
            Subject::Account(_) => None,
            Subject::Email(external) | Subject::Provider { external, .. } => Some(external),
        }
    }

    pub fn external_profile_mut(&mut self) -> Option<&mut ExternalProfile> {
        match &mut self.subject {
            Subject::Account(_) => None,
            Subject::Email(external) | Subject::Provider { external, .. } => Some(external),
        }
    }

    /// The id of the provider that the person came from.
    pub fn provider(&self) -> Option<&str> {
        self.external_profile().and_then(ExternalProfile::provider)
    }

    /// The user whom the attempt names, apart from any that the linking rules find.
    pub fn named_user(&self) -> Option<UserKey> {
        match (&self.purpose, &self.subject) {
            (Purpose::Connect { user, .. }, _) => Some(*user),
            (_, Subject::Account(account)) => Some(account.user),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Purpose {
    SignIn,
    /// Sign in again as this user, before a sensitive change. Anyone else is turned away.
    Reauthenticate(UserKey),
    /// Add an identity to the user of this session.
    Connect {
        user: UserKey,
        sid: String,
    },
    /// Add a second factor to this session.
    StepUp {
        sid: String,
        signed_in_at: Timestamp,
    },
    /// Set a password, and sign in.
    Reset(NewPassword),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NewPassword {
    /// Where the reset link was sent.
    pub email: Email,
    pub sealed_hash: String,
}

/// An account as it was at one moment. What was shown about it is void once its epoch has risen.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct AccountVersion {
    pub user: UserKey,
    pub epoch: i64,
}

impl From<&User> for AccountVersion {
    fn from(user: &User) -> Self {
        Self { user: user.key, epoch: user.epoch }
    }
}

/// What the steps so far have shown. A step only ever adds to it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Evidence {
    pub methods: Vec<AuthMethod>,
    pub proof: Option<Proof>,
    /// The key of the identity that gave the proof, if one did.
    pub proving_identity: Option<i64>,
    /// The person said "This is not my account" of this one.
    pub disowned: Option<UserKey>,
    /// What the `before_signup` hook gave, once a new account has been agreed to.
    pub signup_claims: Option<Claims>,
    /// The person wants a new account, though another of their addresses has one.
    pub declined_offer: bool,
    /// A merge takes those of two accounts.
    pub factors: Vec<VerifiedFactor>,
    /// The winner and the loser, as they were when the person agreed to merge them.
    pub merge: Option<[AccountVersion; 2]>,
    /// Enrolment is the last step, so its secrets are never stored with the attempt.
    #[serde(skip)]
    pub enrolment: Option<Enrolment>,
    /// The person ticked "Trust this browser" as they gave their second factor.
    pub trusts_browser: bool,
}

#[derive(Clone, Debug)]
pub struct Enrolment {
    pub factor: NewFactor,
    /// The codes that were already shown, if any. Otherwise they are made as the factor is stored.
    pub recovery_codes: Vec<Secret>,
}

/// The person gave one of an account's second factors.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct VerifiedFactor {
    pub account: AccountVersion,
    pub method: AuthMethod,
}

/// The person showed that they hold an account, by a way in that it already had.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Proof {
    pub account: AccountVersion,
    /// The way in, for the audit trail.
    pub through: String,
}

impl Evidence {
    pub fn add_method(&mut self, method: AuthMethod) {
        if !self.methods.contains(&method) {
            self.methods.push(method);
        }
    }

    pub fn add_proof(&mut self, account: AccountVersion, method: AuthMethod, through: &str) {
        self.add_method(method);
        self.name_account(account, through);
    }

    pub fn name_account(&mut self, account: AccountVersion, through: &str) {
        self.proof = Some(Proof { account, through: through.to_owned() });
    }

    /// A passkey is something held, and unlocked by its holder: a proof and a second factor in one.
    pub fn add_passkey(&mut self, verified: VerifiedFactor) {
        self.add_proof(verified.account, verified.method, "passkey");
        self.factors.push(verified);
    }

    pub fn factor_of(&self, user: &User) -> Option<AuthMethod> {
        self.factors
            .iter()
            .rfind(|verified| verified.account == user.into())
            .map(|verified| verified.method)
    }

    pub fn proof_of(&self, user: &User) -> Option<&Proof> {
        self.proof.as_ref().filter(|proof| proof.account == user.into())
    }
}

/// The last code that was mailed. It lives in its attempt, and so is tied to that browser and purpose.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct MailedCode {
    pub email: Email,
    /// Keyed, since six digits are too few for a plain hash to hide.
    pub digest: String,
    /// The account that had verified the address when the code was sent.
    pub owner: Option<AccountVersion>,
}
