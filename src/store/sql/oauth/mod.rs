mod access_tokens;
mod apps;
mod consents;
pub mod grants;
mod session_apps;
pub mod signing_keys;
