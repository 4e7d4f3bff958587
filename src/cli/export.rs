use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Context;

use super::output::{note, private_file};
use super::wiring::Braid;
use crate::config::Config;
use crate::support::SystemClock;

#[derive(clap::Args)]
pub struct Arguments {
    /// A file that only you can read, in place of standard output
    file: Option<PathBuf>,
    /// It prints JSON Lines anyway
    #[arg(long, hide = true)]
    json: bool,
}

pub async fn run(Arguments { file, .. }: Arguments, config: Config) -> anyhow::Result<()> {
    let braid = Braid::open(config, Arc::new(SystemClock)).await?;
    let out: Box<dyn Write> = match &file {
        Some(path) if path.exists() => anyhow::bail!("{} exists; name a new file", path.display()),
        Some(path) => Box::new(
            private_file(path).with_context(|| format!("cannot write {}", path.display()))?,
        ),
        None => Box::new(std::io::stdout()),
    };

    let exported = braid.transfer().export(&mut BufWriter::new(out)).await;
    braid.close().await;
    // Half an export must not pass for a whole one.
    let count = exported.inspect_err(|_| drop(file.map(std::fs::remove_file)))?;
    note(format_args!(
        "exported {count} users, with their password hashes and authenticator seeds; keep it safe"
    ));
    Ok(())
}
