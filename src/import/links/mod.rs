//! A user's links to providers in another system: which provider here is meant, and under which subject.

mod link;
mod presets;
mod standing;
mod subjects;

pub use self::link::Link;
pub use self::standing::highest_standing;
pub use self::subjects::{Mismatch, subject};
