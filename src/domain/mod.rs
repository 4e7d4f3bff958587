//! Plain types and pure rules. Nothing here does I/O or reads the time.

mod access_policy;
mod account_view;
pub mod app;
mod arrival;
pub mod attempt;
pub mod claims;
mod destination;
mod details;
mod email;
mod error;
mod event;
mod factor;
pub mod help;
mod keys;
pub mod linking;
mod mail;
mod merge;
pub mod oauth;
mod paging;
mod pairwise;
pub mod password;
mod person;
mod provider_tokens;
mod public_url;
mod record;
pub mod search;
mod session;
pub mod tally;
pub mod text;
mod token_style;
mod user;
mod visitor;
mod ways_in;
pub mod webhook;

pub use self::access_policy::AccessPolicy;
pub use self::account_view::AccountView;
pub use self::app::{App, AppForm, AppSecret, ReturnAddress, StoredApp};
pub use self::arrival::{Arrival, Entitlements, Profile, ProviderIdentity};
pub use self::claims::{Claims, Destinations, FIXED, Place, present};
pub use self::destination::{AppReturn, Destination, DestinationRequest};
pub use self::details::{Details, DetailsChange};
pub use self::email::{Address, Email, EmailError, Standing, canonical_domain};
pub use self::error::{Code, Error, FieldError, Result};
pub use self::event::{Event, Grounds, PastEvent};
pub use self::factor::{
    Authenticator, Credential, FactorKind, FactorPolicy, MAX_PASSKEYS, NewFactor, OwnFactors,
    Passkey, TrustedBrowser, WrongCodes,
};
pub use self::help::{HelpRequest, MAX_FOR_ONE_ACCOUNT, Plea, Remedy};
pub use self::keys::{CACHE_TIME, KeyState, KeyTerm, NOTICE};
pub use self::mail::{DEFAULT_LANG, Letter, LetterKind, LinkKind, MailLink};
pub use self::merge::{Merge, MergeItem, MergePlan, MergeView, Moved, Pair, UNDO_WITHIN};
pub use self::paging::{Cursor, Page, PageRequest};
pub use self::pairwise::{PairwiseClient, Recorded};
pub use self::password::{CharacterClass, Failures, Password, PasswordPolicy};
pub use self::person::{IdentityEntitlements, Person};
pub use self::provider_tokens::{ProviderTokens, Revocation};
pub use self::public_url::PublicUrl;
pub use self::record::{
    AppRecord, AuthenticatorRecord, ClaimRecord, ConsentRecord, EmailRecord, Gaps, IdentityRecord,
    Moment, PasskeyRecord, Unique, Unreadable, UserRecord,
};
pub use self::search::{UserFilter, terms};
pub use self::session::{Authentication, Method, Session, SessionLimits, UsedIdentity};
pub use self::tally::Tallies;
pub use self::text::{is_identifier, is_reserved, parse_web_url, tidy};
pub use self::token_style::{Algorithm, SharedScheme, TokenForm, TokenStyle};
pub use self::user::{Account, Identity, NewUser, Origin, Source, User, UserEmail, UserKey};
pub use self::visitor::{Browser, Client, Visitor};
pub use self::ways_in::WaysIn;
pub use self::webhook::{Announcement, Endpoint, Topic, Webhook};
