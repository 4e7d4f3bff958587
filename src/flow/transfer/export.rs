//! Writes every user and app as JSON Lines.

use std::io::Write;

use anyhow::ensure;
use serde::Serialize;

use super::escape::printable_json;
use crate::domain::users::{AppRecord, UnreadableCounts};
use crate::store::sql::engine::Store;

const PAGE: u64 = 500;

#[derive(Default)]
pub struct Exported {
    pub users: usize,
    pub unreadable: UnreadableCounts,
}

#[derive(Serialize)]
struct Line<T> {
    #[serde(flatten)]
    record: T,
    /// False only on the last line, so that a reader can detect a truncated export.
    more: bool,
}

#[derive(Serialize)]
struct App {
    app: AppRecord,
}

fn write_line(out: &mut impl Write, record: impl Serialize, more: bool) -> anyhow::Result<()> {
    Ok(writeln!(out, "{}", printable_json(serde_json::to_string(&Line { record, more })?))?)
}

/// Reads from one database snapshot, so that the export is consistent.
pub async fn export(store: &Store, out: &mut impl Write) -> anyhow::Result<Exported> {
    let snapshot = store.snapshot().await?;
    let mut exported = Exported::default();
    let mut after = None;
    // Each user is held back until the next is read, because `more` depends on whether a line follows.
    let mut waiting = None;
    loop {
        let page = snapshot.records_after(after, PAGE, &mut exported.unreadable).await?;
        let Some((last, _)) = page.last() else { break };
        after = Some(*last);
        exported.users += page.len();
        for (_, user) in page {
            if let Some(previous) = waiting.replace(user) {
                write_line(out, previous, true)?;
            }
        }
    }
    let mut apps = snapshot.apps().await?;
    apps.sort_by(|a, b| a.id.cmp(&b.id));
    // An empty export would look the same as a truncated one.
    ensure!(waiting.is_some() || !apps.is_empty(), "this database has no users or apps");
    if let Some(last) = waiting {
        write_line(out, last, !apps.is_empty())?;
    }
    let mut apps = apps.into_iter().peekable();
    while let Some(app) = apps.next() {
        let app = AppRecord { id: app.id, secret_hash: app.secret_hash, form: app.form };
        write_line(out, App { app }, apps.peek().is_some())?;
    }
    out.flush()?;
    Ok(exported)
}
