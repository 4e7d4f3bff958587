mod command;
mod report;

pub use self::command::{Arguments, run};
