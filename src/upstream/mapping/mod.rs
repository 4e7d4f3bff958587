pub mod profile;
mod roles;

pub use self::profile::{Claimed, Person};
