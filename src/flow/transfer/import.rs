use anyhow::Context;
use tokio::runtime::Handle;

use super::options::{Options, Outcome};
use super::service::Transfer;
use crate::domain::Actor;
use crate::domain::audit::Event;
use crate::import;
use crate::import::{ImportEntry, ImportSource, LeftOut};

/// The first and the largest number of users in one transaction. Each transaction rewrites much of
/// every index, so larger batches would be faster. But they would need more memory, and block a running
/// server's writes for longer.
const BATCHES: [usize; 2] = [1250, 20_000];
/// A batch ends early at this size, which limits memory use when rows are unusually large.
const BATCH_BYTES: usize = 64 << 20;

impl Transfer {
    /// Each batch is one transaction, so an interrupted import can be run again. Calls `on_row` with
    /// the outcome of every row.
    pub async fn import(
        &self,
        source: ImportSource,
        options: Options,
        mut on_row: impl FnMut(ImportEntry, Outcome) -> anyhow::Result<()>,
    ) -> anyhow::Result<LeftOut> {
        let format = source.format;
        let (sender, mut batches) = tokio::sync::mpsc::channel(1);
        let reading = tokio::task::spawn_blocking(move || {
            let mut batch = Vec::new();
            let mut size = BATCHES[0];
            let mut bytes = 0;
            // Wait until the receiver has taken the batch, so that at most two batches are in memory.
            let send = |batch| {
                let is_taken = sender.blocking_send(batch).is_ok()
                    && Handle::current().block_on(sender.reserve()).is_ok();
                is_taken.then_some(()).context("the import has stopped")
            };
            let read = import::read(&source, &mut |entry| {
                bytes += entry.estimated_bytes();
                batch.push(entry);
                if batch.len() < size && bytes < BATCH_BYTES {
                    return Ok(());
                }
                bytes = 0;
                size = (size * 2).min(BATCHES[1]);
                send(std::mem::take(&mut batch))
            });
            send(batch).and(read)
        });
        let mut added = 0;
        let mut updated = 0;
        while let Some(entries) = batches.recv().await {
            let outcomes = self.import_batch(&entries, format, options).await?;
            for (mut entry, (outcome, notes)) in entries.into_iter().zip(outcomes) {
                added += u64::from(outcome == Outcome::Added);
                updated += u64::from(outcome == Outcome::Updated);
                entry.notes.extend(notes);
                on_row(entry, outcome)?;
            }
        }
        if added + updated > 0 && !options.dry_run {
            let event = &Event::UsersImported { format: format.into(), added, updated };
            self.store
                .write(|tx| async move { tx.record(None, event, &Actor::Command).await })
                .await?;
        }
        reading.await?
    }
}
