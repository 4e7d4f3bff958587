//! `braid user`. Every change goes through the same admin service as the dashboard's.

mod actions;
mod arguments;
mod printing;

pub use self::actions::run;
pub use self::arguments::Command;
