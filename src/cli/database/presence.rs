//! What a command does if there is no database yet.

use anyhow::Context;
use tempfile::TempDir;

use crate::cli::error::WrongCall;
use crate::cli::output::note;
use crate::config::{Config, DatabaseLocation};
use crate::store::sql::engine::Database;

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
pub async fn require(config: &Config) -> anyhow::Result<()> {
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
