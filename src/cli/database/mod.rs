//! `braid backup` and `braid migrate`, and what the other commands do where there is no database.

mod new_file;

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use tempfile::TempDir;

pub use self::new_file::write_whole;
use super::WrongCall;
use super::output::{note, print};
use crate::config::{Config, DatabaseLocation};
use crate::store::sql::engine::Database;

#[derive(clap::Args)]
pub struct Backup {
    /// The copy to make. It must not exist
    file: PathBuf,
}

/// Where the database should be, if there is none. It makes no file and no table.
pub async fn missing(config: &Config) -> anyhow::Result<Option<String>> {
    let place = match &config.database {
        DatabaseLocation::Postgres(_) => format!("in {}", config.database),
        DatabaseLocation::Sqlite(path) => {
            Database::require_not_lost(path)?;
            let place = format!("at {}", std::path::absolute(path)?.display());
            // Connecting would make the file.
            if !path.try_exists().with_context(|| format!("cannot read {}", path.display()))? {
                return Ok(Some(place));
            }
            place
        }
    };
    let database = Database::connect(&config.database).await?;
    // The command itself reports a database that it cannot read, or one from a newer Braid.
    let has_tables = database.was_ever_migrated().await.unwrap_or(true);
    database.close().await;
    Ok((!has_tables).then_some(place))
}

/// For a command that works on existing data. In the wrong folder it would make an empty database
/// and seem to have worked.
async fn require(config: &Config) -> anyhow::Result<()> {
    match missing(config).await? {
        None => Ok(()),
        Some(place) => Err(WrongCall(format!(
            "there is no Braid database {place}; run this in Braid's folder, or pass --config. \
             `braid serve` or `braid migrate` makes the first one"
        ))
        .into()),
    }
}

pub async fn existing(config: Config) -> anyhow::Result<Config> {
    require(&config).await.map(|()| config)
}

/// For a command that only reads. Where there is no database, it works on an empty one in the folder
/// that this gives, so that it leaves nothing behind in a wrong folder.
pub async fn existing_or_throw_away(
    mut config: Config,
) -> anyhow::Result<(Config, Option<TempDir>)> {
    let Some(place) = missing(&config).await? else { return Ok((config, None)) };
    note(format_args!(
        "there is no database {place} yet, so this works on an empty one; if you meant another, pass --config"
    ));
    let folder = tempfile::tempdir()?;
    config.database = DatabaseLocation::Sqlite(folder.path().join("braid.db"));
    config.data_dir = folder.path().into();
    Ok((config, Some(folder)))
}

/// For a command that adds users or makes the first keys, which may come before the first start.
pub async fn existing_or_new(config: Config) -> anyhow::Result<Config> {
    if let Some(place) = missing(&config).await? {
        note(format_args!("making a new database {place}"));
    }
    Ok(config)
}

/// It migrates nothing, so that a copy from before an upgrade still opens in the old version.
pub async fn backup(Backup { file }: Backup, config: Config) -> anyhow::Result<()> {
    ensure!(
        matches!(config.database, DatabaseLocation::Sqlite(_)),
        WrongCall("this copies SQLite; for PostgreSQL use pg_dump".into())
    );
    write_whole(&file, async |partial: &Path| {
        require(&config).await?;
        let database = Database::connect(&config.database).await?;
        let copied = database.copy_to(partial).await;
        database.close().await;
        copied
    })
    .await?;
    let secret = if config.master_secret.is_some() {
        "BRAID_SECRET".into()
    } else {
        config.data_dir.join("master.key").display().to_string()
    };
    note(format_args!("Braid starts on it only with the master secret, so keep {secret} safe too"));
    Ok(print(file.display())?)
}

pub async fn migrate(config: Config) -> anyhow::Result<()> {
    let database = Database::connect(&config.database).await?;
    let pending = database.pending_migrations().await?;
    database.migrate().await?;
    database.close().await;
    Ok(print(format_args!("{} is up to date; migrations run: {pending}", config.database))?)
}
