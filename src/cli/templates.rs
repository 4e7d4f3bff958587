//! `braid templates`.

use std::path::PathBuf;

use super::new_files::write_unless_present;
use super::output::print;
use crate::render::overridable_files;

#[derive(clap::Args)]
pub struct Arguments {
    /// Where to write them; files that are there are kept
    dir: PathBuf,
}

pub fn run(Arguments { dir }: Arguments) -> anyhow::Result<()> {
    for (name, bytes) in overridable_files() {
        write_unless_present(&dir.join(name), &bytes)?;
    }
    Ok(print(
        "Next: name this folder in branding.templates. Delete the files and messages that you do not \
         change, so that they follow Braid's upgrades.",
    )?)
}
