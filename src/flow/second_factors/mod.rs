mod codes;
mod passkeys;
mod service;

pub use self::codes::AuthenticatorSetup;
pub use self::passkeys::{PasskeyAnswer, PasskeyPrompt};
pub use self::service::Factors;
