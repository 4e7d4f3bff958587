mod account;
mod details;
mod email;
mod factor;
mod key;
mod merge;
pub mod password;
mod person;
mod record;
pub mod search;
mod signin_methods;
mod view;

pub use self::account::{
    Account, FirstPassword, Identity, NewUser, Origin, Source, User, UserEmail,
};
pub use self::details::{Details, DetailsChange};
pub use self::email::{Address, Email, EmailError, Standing, canonical_domain};
pub use self::factor::{
    Authenticator, Credential, FactorKind, FactorPolicy, MAX_PASSKEYS, NewFactor, OwnFactors,
    Passkey, TrustedBrowser, WrongCodes,
};
pub use self::key::UserKey;
pub use self::merge::{
    Merge, MergeItem, MergePlan, MergeView, Moved, MovedRows, Pair, UNDO_WITHIN,
};
pub use self::password::{CharacterClass, Failures, Password, PasswordPolicy};
pub use self::person::{IdentityEntitlements, Person};
pub use self::record::{
    AppRecord, AuthenticatorRecord, ClaimRecord, ConsentRecord, EmailRecord, Gaps, IdentityRecord,
    Moment, PasskeyRecord, TableRows, Unique, Unreadable, UserRecord,
};
pub use self::search::{UserFilter, terms};
pub use self::signin_methods::WaysIn;
pub use self::view::AccountView;
