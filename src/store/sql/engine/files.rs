//! Keeps SQLite's files private from other users of the machine, and out of git.

use std::fs::{DirBuilder, File, OpenOptions};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::Context;

pub const MASTER_KEY_FILE: &str = "master.key";
/// The patterns for `.gitignore`. `*` is not used, since the data folder may also hold the
/// settings. `.tmp*` matches a file that is still being written.
const IGNORED: [&str; 4] = ["/braid.db*", "/braid.lock", "/master.key", "/.tmp*"];

pub fn folder_of(database: &Path) -> &Path {
    database.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub fn make_folder(database: &Path) -> io::Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder_of(database))
}

/// Waits until no other process holds the lock file. The lock is held until the returned file is dropped.
pub async fn lock(database: &Path) -> anyhow::Result<File> {
    let file = owner_only().create(true).open(database.with_extension("lock"))?;
    Ok(tokio::task::spawn_blocking(|| file.lock().map(|()| file)).await??)
}

/// Creates the database file if it is missing, and restricts Braid's files to their owner. SQLite
/// gives new `-wal` and `-shm` files the mode of the database file.
pub fn protect(database: &Path) -> anyhow::Result<()> {
    // A full disk must not keep Braid from starting.
    if let Err(error) = ignore_in_git(folder_of(database)) {
        tracing::warn!(%error, "cannot write the data folder's .gitignore");
    }
    // Do not open an existing file: closing it would release this process's SQLite locks on it.
    if !database.exists() {
        owner_only().create(true).open(database)?;
    }
    // SQLite keeps its other files beside the target of a symbolic link.
    let target = fs::canonicalize(database)?;
    let own = ["", "-wal", "-shm"].map(|suffix| with_suffix(&target, suffix));
    for path in own.into_iter().chain([database.with_extension("lock")]) {
        restrict_to_owner(&path).with_context(|| {
            format!(
                "other users have access to {}; run Braid as its owner, or `chown` it to this user",
                path.display()
            )
        })?;
    }
    // A key file that was restored from a backup may have lost its mode. Failure is ignored,
    // because a file on a read-only mount has the mode that the operator chose.
    let _ = restrict_to_owner(&database.with_file_name(MASTER_KEY_FILE));
    Ok(())
}

fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

fn owner_only() -> OpenOptions {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true);
    options
}

#[cfg(unix)]
fn restrict_to_owner(path: &Path) -> io::Result<()> {
    use std::os::unix::fs::PermissionsExt;
    let restricted = path.metadata().and_then(|file| match file.permissions().mode() {
        mode if mode & 0o077 == 0 => Ok(()),
        mode => fs::set_permissions(path, fs::Permissions::from_mode(mode & 0o700)),
    });
    match restricted {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        other => other,
    }
}

#[cfg(not(unix))]
fn restrict_to_owner(_: &Path) -> io::Result<()> {
    Ok(())
}

/// Adds the patterns that the folder's `.gitignore` lacks, and keeps what it has.
fn ignore_in_git(folder: &Path) -> io::Result<()> {
    let path = folder.join(".gitignore");
    let text = match fs::read(&path) {
        Ok(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
        Err(error) if error.kind() == ErrorKind::NotFound => String::new(),
        Err(error) => return Err(error),
    };
    let is_missing = |pattern: &&str| !text.lines().any(|line| line == *pattern);
    let missing: Vec<&str> = IGNORED.into_iter().filter(is_missing).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let gap = if text.is_empty() { "" } else { "\n" };
    let lines = format!("{gap}# Braid's database and master secret.\n{}\n", missing.join("\n"));
    OpenOptions::new().create(true).append(true).open(path)?.write_all(lines.as_bytes())
}
