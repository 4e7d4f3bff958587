//! Making Braid's tokens, and reading them when they come back.

mod access_token;
mod bearer;
mod id_token;
mod policy;
mod service;
mod signing_keys;

pub use self::access_token::AccessToken;
pub use self::bearer::Bearer;
pub(in crate::flow) use self::bearer::refused;
pub use self::id_token::IdTokenHint;
pub use self::service::Tokens;
pub use self::signing_keys::{Keys, add_pair};
