//! Braid as an OAuth 2.0 server and OpenID provider.

mod authorizing;
mod consent;
mod grants;
mod guessing;
mod keys;
mod signing_out;
mod token_styles;
mod tokens;
