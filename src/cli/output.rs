//! Printing that does not panic when the reader, such as `head`, has gone.

use std::fmt::Display;
use std::fs::File;
use std::io;
use std::io::{IsTerminal, Write};
use std::path::Path;

/// Users and providers choose some of what is printed, and a terminal would obey a control character
/// or reorder the line for a bidirectional one. They are written as JSON escapes them, so JSON stays JSON.
fn escaped(text: impl Display) -> String {
    let needs_escape = |c: char| {
        (c.is_control() && c != '\n' && c != '\t')
            || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    let mut shown = String::new();
    for c in text.to_string().chars() {
        if needs_escape(c) {
            shown.push_str(&format!("\\u{:04x}", u32::from(c)));
        } else {
            shown.push(c);
        }
    }
    shown
}

pub fn print(line: impl Display) -> io::Result<()> {
    writeln!(io::stdout(), "{}", escaped(line))
}

pub fn print_json(value: &impl serde::Serialize) -> anyhow::Result<()> {
    Ok(print(serde_json::to_string_pretty(value)?)?)
}

/// Ignores a failure to write, since there is nowhere left to report it.
pub fn print_stderr(line: impl Display) {
    let _ = writeln!(io::stderr(), "{}", escaped(line));
}

/// Asks a person at a terminal. A script has nobody to ask, and goes ahead.
pub fn confirm(question: &str, skip_prompt: bool) -> anyhow::Result<()> {
    if skip_prompt || !io::stdin().is_terminal() {
        return Ok(());
    }
    write!(io::stderr(), "{} [y/N] ", escaped(question))?;
    let answer = io::stdin().lines().next().transpose()?.unwrap_or_default();
    anyhow::ensure!(
        ["y", "yes"].contains(&answer.trim().to_lowercase().as_str()),
        "nothing has changed"
    );
    Ok(())
}

/// Opens an empty file. If the file is new, only its owner can read it.
pub fn private_file(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true).create(true).truncate(true).open(path)
}

/// Prints a server's start-up lines. A failure is ignored, so that the server runs even if nobody
/// reads them.
pub fn announce(lines: &[String]) {
    let _ = print(lines.join("\n"));
}

pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
