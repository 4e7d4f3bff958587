mod codes;
mod passkeys;
mod service;

pub use self::codes::AuthenticatorSetup;
pub use self::passkeys::{PasskeyPrompt, PasskeyResponse};
pub use self::service::Factors;
