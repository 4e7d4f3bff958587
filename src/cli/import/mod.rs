//! `braid import`. The top-level `import` reads the files and `flow::transfer` writes the users;
//! this folder has only the arguments and the report.

mod command;
mod report;

pub use self::command::{Arguments, run};
