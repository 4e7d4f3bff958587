//! Authenticator apps, passkeys and recovery codes.

mod authenticators;
mod passkeys;
mod required_factors;
