//! Time, randomness, secrets and HTTP clients.
//!
//! Every other layer may use these, so they use nothing else of Braid's.

mod clock;
mod http;
pub mod random;
mod secret;

pub use self::clock::{Clock, SystemClock, Timestamp};
pub use self::http::{HttpClients, is_loopback, read_at_most};
pub use self::random::{bytes, uuid};
pub use self::secret::Secret;
