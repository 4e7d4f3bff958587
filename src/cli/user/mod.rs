mod actions;
mod arguments;
mod printing;

pub use self::actions::run;
pub use self::arguments::Command;
