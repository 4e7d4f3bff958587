//! Authenticator apps, passkeys and recovery codes.

mod passkeys;
mod required;
mod sign_in_methods;
mod totp;
