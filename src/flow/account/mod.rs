//! What people do with their own accounts: [`Mailbox`] before they are signed in, [`Accounts`] after.

mod api_user;
mod email_confirmation;
mod emails;
mod mail_links;
mod merges;
mod password_reset;
mod profile;
mod registration;
mod second_factors;
mod service;
mod signin_methods;

pub use self::api_user::{ApiUser, CookieSession};
pub use self::email_confirmation::Confirming;
pub use self::mail_links::Mailbox;
pub use self::registration::Registration;
pub use self::second_factors::AddedFactor;
pub use self::service::{Accounts, Overview};
