//! Time, randomness, secrets and HTTP clients: what every other layer may use.

mod clock;
mod http;
pub mod random;
mod secret;

pub use clock::{Clock, SystemClock, Timestamp};
pub use http::{HttpClients, is_loopback, read_at_most};
pub use secret::Secret;
