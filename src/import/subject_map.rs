//! The file of `braid providers remap`: a row for each person, with the columns `old` and `new`.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{anyhow, ensure};

use super::files::Export;

/// The new subjects, by the old ones.
pub fn read_subject_map(path: &Path) -> anyhow::Result<HashMap<String, String>> {
    let mut new_by_old = HashMap::new();
    Export::open(path)?.read_all("old", &mut |row| {
        let read = || {
            row.require_parsed()?;
            Ok((row.id("old")?, row.id("new")?))
        };
        let (old, new) = read().map_err(|error: String| anyhow!("{}: {error}", row.location))?;
        let known = new_by_old.entry(old.clone()).or_insert_with(|| new.clone());
        ensure!(*known == new, "{}: {old} already has the new subject {known}", row.location);
        Ok(())
    })?;
    Ok(new_by_old)
}
