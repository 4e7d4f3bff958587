//! Signing in. Every way in makes an [`Attempt`], adds evidence to it and calls `advance`;
//! only `finish` then writes a link or begins a session, so no way in can skip a step.

pub mod attempts;
mod enrol;
mod external_profile;
mod help_request;
mod mailed_code;
mod merge;
mod offer;
mod passkey;
mod password;
mod posted_callback;
mod proof;
mod provider;
mod provider_test;
mod second_factor;
mod token_exchange;
mod upstream_request;

pub use self::enrol::EnrolmentStep;
pub use self::external_profile::ExternalProfiles;
pub use self::help_request::HelpRequests;
pub use self::mailed_code::MailedCodeSignIn;
pub use self::merge::MergeStep;
pub use self::offer::OfferStep;
pub use self::passkey::PasskeySignIn;
pub use self::password::{Credentials, PasswordSignIn};
pub use self::posted_callback::{POSTED_FORM, PostedCallbacks};
pub use self::proof::ProofStep;
pub use self::provider::ProviderSignIn;
pub use self::provider_test::ProviderTests;
pub use self::second_factor::{GivenFactor, SecondFactorStep};
pub use self::token_exchange::{Exchanged, NativeSignIn};
pub use self::upstream_request::UpstreamRequests;
