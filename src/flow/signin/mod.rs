//! Signing in. Every way in makes an [`Attempt`], adds evidence to it and calls `advance`;
//! only `finish` then writes a link or begins a session, so no way in can skip a step.

mod advance;
mod attempts;
mod enrol;
mod finish;
mod help_request;
mod mailed_code;
mod merge;
mod new_password;
mod offer;
mod passkey;
mod password;
mod posted_callback;
mod proof;
mod provider;
mod provider_test;
mod second_factor;
mod service;
mod tickets;
mod token_exchange;
mod upstream_identity;

pub use self::attempts::Attempts;
pub use self::password::Credentials;
pub use self::posted_callback::POSTED_FORM;
pub use self::second_factor::GivenFactor;
pub use self::service::{Finished, Halt, Progress, SignIn, Start, StepPage, StepResult};
pub use self::tickets::Tickets;
pub use self::token_exchange::Exchanged;
