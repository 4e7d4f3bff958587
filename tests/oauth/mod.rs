//! Braid as an OAuth 2.0 server and OpenID provider.

mod authorization_endpoint;
mod client_authentication;
mod consent;
mod key_rotation;
mod logout;
mod session_tokens;
mod token_endpoint;
mod token_exchange;
mod token_formats;
