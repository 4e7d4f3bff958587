//! Writes a backup or an export so that it appears whole or not at all, and leaves no copy behind.

use std::fs::File;
use std::path::Path;

use anyhow::{Context, bail, ensure};

/// Ends the name of the folder that holds a file while it is written. The folder is not hidden, and
/// it also takes the journal that SQLite keeps beside a copy.
const PARTIAL_SUFFIX: &str = ".braid-partial";
/// A file in the partial folder. It stays locked while its process lives, which shows that the
/// folder is in use.
const LOCK_FILE: &str = "lock";

/// `fill` gets the path of an empty file that only its owner can read.
pub async fn write_atomically<T>(
    path: &Path,
    fill: impl AsyncFnOnce(&Path) -> anyhow::Result<T>,
) -> anyhow::Result<T> {
    ensure!(!path.exists(), "{} exists; name a new file", path.display());
    let cannot_write = || format!("cannot write {}", path.display());
    let parent =
        path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let interruption = interruption()?;
    remove_abandoned(parent);
    let folder = tempfile::Builder::new()
        .prefix("unfinished-")
        .suffix(PARTIAL_SUFFIX)
        .tempdir_in(parent)
        .with_context(cannot_write)?;
    let lock = File::create(folder.path().join(LOCK_FILE)).with_context(cannot_write)?;
    // Where a file system has no locks, no later run can take this one either, and so none removes the folder.
    let _ = lock.try_lock();
    let partial =
        tempfile::Builder::new().prefix("copy-").tempfile_in(&folder).with_context(cannot_write)?;
    let filled = tokio::select! {
        filled = fill(partial.path()) => filled.with_context(cannot_write)?,
        () = interruption => bail!("interrupted; {} was not written", path.display()),
    };
    partial.as_file().sync_all().with_context(cannot_write)?;
    partial.persist_noclobber(path).with_context(cannot_write)?;
    Ok(filled)
}

/// Removes what a run that was killed outright has left.
fn remove_abandoned(parent: &Path) {
    for entry in std::fs::read_dir(parent).into_iter().flatten().flatten() {
        let is_abandoned = entry.file_name().to_string_lossy().ends_with(PARTIAL_SUFFIX)
            && File::open(entry.path().join(LOCK_FILE)).is_ok_and(|lock| lock.try_lock().is_ok());
        if is_abandoned {
            let _ = std::fs::remove_dir_all(entry.path());
        }
    }
}

/// Completes at the first Ctrl-C or SIGTERM after this call.
#[cfg(unix)]
fn interruption() -> std::io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    Ok(async move {
        tokio::select! { _ = interrupt.recv() => {}, _ = terminate.recv() => {} }
    })
}

#[cfg(not(unix))]
fn interruption() -> std::io::Result<impl Future<Output = ()>> {
    Ok(async {
        if tokio::signal::ctrl_c().await.is_err() {
            std::future::pending().await
        }
    })
}
