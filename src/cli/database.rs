//! `braid backup` and `braid migrate`.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};

use super::WrongCall;
use super::output::{note, print};
use crate::config::{Config, DatabaseLocation};
use crate::store::sql::Database;

#[derive(clap::Args)]
pub struct Backup {
    /// The copy to make. It must not exist
    file: PathBuf,
}

/// A command that is run in the wrong folder would otherwise seem to have worked.
pub fn note_if_new(config: &Config) {
    if let DatabaseLocation::Sqlite(path) = &config.database
        && !path.exists()
    {
        let path = std::path::absolute(path).unwrap_or(path.clone());
        note(format_args!(
            "note: there is no database at {} yet, so this works on an empty one; if you meant another, pass --config",
            path.display()
        ));
    }
}

/// It migrates nothing, so that a copy from before an upgrade still opens in the old version.
pub async fn backup(Backup { file }: Backup, config: Config) -> anyhow::Result<()> {
    ensure!(
        matches!(config.database, DatabaseLocation::Sqlite(_)),
        WrongCall("this copies SQLite; for PostgreSQL use pg_dump".into())
    );
    ensure!(!file.exists(), "{} exists; name a new file", file.display());
    let cannot = || format!("cannot write {}", file.display());
    let folder =
        file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // The copy appears whole or not at all, and only its owner can read it.
    let partial = tempfile::NamedTempFile::new_in(folder).with_context(cannot)?;
    let database = Database::connect(&config.database).await?;
    let copied = database.copy_to(partial.path()).await;
    database.close().await;
    copied.with_context(cannot)?;
    partial.as_file().sync_all()?;
    partial.persist_noclobber(&file).with_context(cannot)?;
    let secret = if config.master_secret.is_some() {
        "BRAID_SECRET".into()
    } else {
        config.data_dir.join("master.key").display().to_string()
    };
    note(format_args!("it opens only with the master secret, so keep {secret} safe too"));
    Ok(print(file.display())?)
}

pub async fn migrate(config: Config) -> anyhow::Result<()> {
    let database = Database::connect(&config.database).await?;
    let pending = database.pending_migrations().await?;
    database.migrate().await?;
    database.close().await;
    Ok(print(format_args!("{} is up to date; migrations run: {pending}", config.database))?)
}
