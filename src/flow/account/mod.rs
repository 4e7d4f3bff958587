//! What users do with their own accounts. Before sign-in: registering, confirming an email,
//! resetting a password and using a login link. After sign-in: reading and changing the profile,
//! emails, sign-in methods and second factors, undoing a merge, and deleting the account.
//!
//! This is a top feature of `flow`, so no other feature imports it. It may use `signin` and every
//! feature below that, and the layers below `flow`.

mod api_user;
mod change_guard;
mod email_confirmation;
mod emails;
mod login_link;
mod mail_links;
mod merges;
mod password_reset;
mod profile;
mod registration;
mod second_factors;
mod service;
mod signin_methods;
mod used_links;

pub use self::api_user::{ApiUser, CookieSession};
pub use self::change_guard::ChangeGuard;
pub use self::email_confirmation::{ConfirmationPrompt, EmailConfirmations};
pub use self::emails::AccountEmails;
pub use self::login_link::LoginLinks;
pub use self::mail_links::MailLinks;
pub use self::merges::AccountMerges;
pub use self::password_reset::PasswordResets;
pub use self::profile::Profiles;
pub use self::registration::{Registration, Registrations};
pub use self::second_factors::{AccountFactors, AddedFactor};
pub use self::service::{Accounts, Overview};
pub use self::signin_methods::AccountSignInMethods;
pub use self::used_links::UsedLinks;
