mod advance;
mod finish;
mod held;
mod new_password;
mod progress;
mod refusal;
mod service;
mod state;
mod tickets;

pub use self::progress::{Finished, Halt, Progress, Start, StepPage, StepResult};
pub(in crate::flow) use self::refusal::{plea, refusal_key};
pub use self::service::SignIn;
pub use self::state::Attempts;
pub(in crate::flow) use self::state::{Errand, Open, TOKENS_PURPOSE, Trip};
pub use self::tickets::Tickets;
