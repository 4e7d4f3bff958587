mod advance;
mod finish;
mod held;
mod new_password;
mod progress;
mod refusal;
mod service;
mod state;
mod tickets;

pub use self::progress::{Finished, Progress, SignInRequest, StepError, StepPage, StepResult};
pub(in crate::flow) use self::refusal::{help_details, refusal_key};
pub use self::service::SignIn;
pub use self::state::Attempts;
pub(in crate::flow) use self::state::{
    OpenAttempt, TOKENS_PURPOSE, UpstreamPurpose, UpstreamRequest,
};
pub use self::tickets::Tickets;
