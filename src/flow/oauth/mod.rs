//! Braid as an OAuth 2.0 authorization server and OpenID provider, with one file for each endpoint or
//! grant type. This folder owns authorization codes, device codes, grants, refresh tokens and consent.
//!
//! It may use the store, `upstream`, `notify` and the lower features of `flow`, such as `signin`,
//! `tokens`, `sessions` and `apps`. No other feature of `flow` imports it.

mod authorization_code;
mod authorization_endpoint;
mod backchannel_logout;
mod client_authentication;
mod client_credentials;
mod consent;
mod device_code;
mod grants;
mod introspection;
mod logout;
mod password_grant;
mod provider_tokens;
mod refresh_token;
mod refresh_token_format;
mod revocation;
mod token_endpoint;
mod token_exchange;
mod userinfo;

pub use self::authorization_code::AuthorizationCodes;
pub use self::authorization_endpoint::{AuthorizationEndpoint, AuthorizationOutcome, GivenConsent};
pub use self::backchannel_logout::LogoutSender;
pub use self::client_authentication::{AppCaller, BasicCredentials, ClientAuthenticator};
pub use self::client_credentials::ClientCredentialsGrant;
pub use self::consent::{ConnectedApp, Consents};
pub use self::device_code::{DeviceAnswer, DeviceFlow};
pub use self::grants::{Grants, TokenSet};
pub use self::introspection::IntrospectionEndpoint;
pub use self::logout::{LogoutEndpoint, LogoutOutcome};
pub use self::password_grant::PasswordGrant;
pub use self::provider_tokens::ProviderTokenEndpoint;
pub use self::refresh_token::RefreshTokens;
pub use self::revocation::RevocationEndpoint;
pub use self::token_endpoint::TokenEndpoint;
pub use self::token_exchange::{ACCESS_TOKEN_TYPE, TokenExchange};
pub use self::userinfo::UserinfoEndpoint;
