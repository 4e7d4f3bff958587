//! Braid as an OpenID provider: one file an endpoint or grant.

mod authorization_code;
mod authorization_endpoint;
mod client_authentication;
mod consent;
mod device_code;
mod grants;
mod introspection;
mod logout;
mod password_grant;
mod provider_tokens;
mod refresh_token;
mod token_endpoint;
mod token_exchange;

pub use self::authorization_endpoint::{Agreement, Authorized};
pub use self::client_authentication::{BasicCredentials, ClientRequest};
pub use self::consent::ConnectedApp;
pub use self::grants::TokenSet;
pub use self::logout::Leaving;
pub use self::token_endpoint::OAuth;
pub use self::token_exchange::ACCESS_TOKEN_TYPE;
