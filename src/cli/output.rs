//! Printing that does not panic when the reader, such as `head`, has gone.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

pub fn print(line: impl Display) -> io::Result<()> {
    writeln!(io::stdout(), "{line}")
}

pub fn print_json(value: &impl serde::Serialize) -> anyhow::Result<()> {
    Ok(print(serde_json::to_string_pretty(value)?)?)
}

/// To standard error. If that is closed, there is nowhere left to say so.
pub fn note(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Asks a person at a terminal. A script has nobody to ask, and goes ahead.
pub fn confirm(question: &str, is_sure: bool) -> anyhow::Result<()> {
    if is_sure || !io::stdin().is_terminal() {
        return Ok(());
    }
    write!(io::stderr(), "{question} [y/N] ")?;
    let answer = io::stdin().lines().next().transpose()?.unwrap_or_default();
    anyhow::ensure!(
        ["y", "yes"].contains(&answer.trim().to_lowercase().as_str()),
        "nothing has changed"
    );
    Ok(())
}

/// What a server says as it starts. It keeps serving whether or not anyone reads this.
pub fn announce(lines: &[String]) {
    let _ = print(lines.join("\n"));
}

pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
