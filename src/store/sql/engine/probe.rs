//! Checks that the database would accept a write, without changing any data.

use std::io;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use anyhow::anyhow;
use sea_orm::ConnectionTrait;

use super::files;
use super::store::Store;
use crate::domain::{Error, Result};

/// About what one sign-in adds to the write-ahead log.
const ROOM_BYTES: u64 = 128 << 10;

impl Store {
    /// Anyone may call `/readyz`, so this check causes no disk sync and does not queue for SQLite's
    /// writer.
    pub async fn probe_writes(&self) -> Result<()> {
        match &self.database.file {
            Some(file) => {
                self.read().probe().await?;
                probe_room(file.clone()).await
            }
            // A read-only replica refuses this update even though it matches no row.
            None => {
                let no_change = "UPDATE users SET epoch = epoch WHERE false";
                Ok(self.read().db().execute_unprepared(no_change).await.map(drop)?)
            }
        }
    }
}

async fn probe_room(database: Arc<Path>) -> Result<()> {
    let written = tokio::task::spawn_blocking(move || {
        let mut unnamed = tempfile::tempfile_in(files::folder_of(&database))?;
        io::copy(&mut io::repeat(0).take(ROOM_BYTES), &mut unnamed)
    });
    let refused = |error| Error::Unavailable(anyhow!("cannot write to the data folder: {error}"));
    written.await.map_err(Error::internal)?.map(drop).map_err(refused)
}
