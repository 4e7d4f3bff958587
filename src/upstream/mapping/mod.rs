mod profile;
mod roles;

pub use self::profile::{Claimed, Person, read_profile};
pub use self::roles::Facts;
