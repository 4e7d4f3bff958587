//! Loads the master secret from the environment, or from a file that Braid creates at first start.

use std::io::{ErrorKind, Write};
use std::path::Path;

use anyhow::Context;

use super::sql::engine::{Database, MASTER_KEY_FILE};
use crate::config::{Config, ConfigError, DatabaseLocation};
use crate::crypto::Sealer;
use crate::support::Secret;

/// Returns a sealer for the master secret, after checking that the secret is this database's.
/// Returns `None` if there is no secret yet and the database holds nothing sealed.
pub async fn find(config: &Config, database: &Database) -> anyhow::Result<Option<Sealer>> {
    // Read the database before the file. A process that is starting for the first time writes the
    // file and then seals values, so in this order its secret never appears to be missing.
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

/// Migrate the database before calling this. A `master.key` with no database beside it is treated
/// as a sign that the database was lost.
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

/// Writes a new secret atomically, with mode 0600. If two processes race, the first one's file is kept.
fn write_unless_there(path: &Path, folder: &Path) -> std::io::Result<()> {
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    writeln!(file, "{}", Secret::random().expose())?;
    file.as_file().sync_all()?;
    match file.persist_noclobber(path) {
        Err(failure) if failure.error.kind() != ErrorKind::AlreadyExists => Err(failure.error),
        _ => Ok(()),
    }
}
