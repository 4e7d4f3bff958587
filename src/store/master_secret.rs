//! The master secret: from the environment, or from a file that is made at first start.

use std::io::{ErrorKind, Write};
use std::path::Path;

use anyhow::Context;

use super::sql::engine::{Database, MASTER_KEY_FILE};
use crate::config::{Config, ConfigError, DatabaseLocation};
use crate::crypto::Sealer;
use crate::support::Secret;

/// The secret that opens this database. `None` if there is none yet and nothing needs one.
pub async fn find(config: &Config, database: &Database) -> anyhow::Result<Option<Sealer>> {
    // Looked at before the file: another process writes the file first and seals afterwards.
    let samples = database.sealed_samples().await?;
    let path = config.data_dir.join(MASTER_KEY_FILE);
    let (secret, source) = match &config.master_secret {
        Some(secret) => (Some(secret.clone()), "BRAID_SECRET".to_owned()),
        None => (read(&path)?, path.display().to_string()),
    };
    let sealer = secret.map(|secret| sealer(&secret, config)).transpose()?;
    let problem = match &sealer {
        None if !samples.is_empty() => {
            "the master secret is missing, and the database holds keys sealed with it"
        }
        Some(sealer) if !samples.iter().all(|sample| sealer.has_key_of(sample)) => {
            "this is not the master secret that the database's keys were sealed with"
        }
        _ => return Ok(sealer),
    };
    let or_file = match config.database {
        DatabaseLocation::Sqlite(_) => format!(", or unset it and restore {}", path.display()),
        DatabaseLocation::Postgres(_) => String::new(),
    };
    let advice = format!(
        "for {}, set BRAID_SECRET to the original{or_file}. To replace it, \
         keep the original in BRAID_PREVIOUS_SECRET until `braid keys reseal` has finished",
        config.database
    );
    Err(ConfigError::new(format!("{source}: {problem}; {advice}")).into())
}

/// The database must be migrated first: a `master.key` without one means that the database is lost.
pub async fn find_or_make(config: &Config, database: &Database) -> anyhow::Result<Sealer> {
    if let Some(sealer) = find(config, database).await? {
        return Ok(sealer);
    }
    let path = config.data_dir.join(MASTER_KEY_FILE);
    write_unless_there(&path, &config.data_dir)
        .with_context(|| format!("cannot write {}", path.display()))?;
    let empty = || format!("{} is empty; delete it, and Braid makes a new one", path.display());
    sealer(&read(&path)?.with_context(empty)?, config)
}

fn sealer(secret: &Secret, config: &Config) -> anyhow::Result<Sealer> {
    Ok(Sealer::new(secret)?
        .with_previous(config.previous_secret.as_ref().map(Sealer::new).transpose()?))
}

fn read(path: &Path) -> anyhow::Result<Option<Secret>> {
    match std::fs::read_to_string(path) {
        Ok(text) => Ok(Some(text.trim()).filter(|text| !text.is_empty()).map(Secret::new)),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error).with_context(|| format!("cannot read {}", path.display())),
    }
}

/// The file appears whole or not at all, with mode 0600, and the first of two racing writers wins.
fn write_unless_there(path: &Path, folder: &Path) -> std::io::Result<()> {
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    writeln!(file, "{}", Secret::random().expose())?;
    file.as_file().sync_all()?;
    match file.persist_noclobber(path) {
        Err(failure) if failure.error.kind() != ErrorKind::AlreadyExists => Err(failure.error),
        _ => Ok(()),
    }
}
