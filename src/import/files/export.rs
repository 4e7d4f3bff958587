//! An export as a set of tables: one file, a folder of files, or an SQLite database.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, bail, ensure};

use super::decoding::{as_text, next_line, refuse_nul};
use super::table::{Each, Table, is_named};
use super::{delimited, json, sqlite};
use crate::import::limits::MAX_ROW_BYTES;

pub enum Export {
    /// A folder's files, or one file.
    Files {
        paths: Vec<PathBuf>,
        is_folder: bool,
    },
    Sqlite(sqlite::Database),
}

fn name_of(path: &Path) -> Arc<str> {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

/// Without the endings that say how it was saved.
fn stem(path: &Path) -> Option<String> {
    let name = name_of(path).to_lowercase();
    let (stem, ending) = name.trim_end_matches(".gz").rsplit_once('.')?;
    let is_data = ["csv", "tsv", "txt", "json", "jsonl", "ndjson"].contains(&ending)
        && !name.starts_with(['.', '~']);
    (is_data && stem != "braid-rejects").then(|| stem.trim_end_matches("_rows").to_owned())
}

impl Export {
    pub fn open(path: &Path) -> anyhow::Result<Self> {
        let cannot = || format!("cannot read {}", path.display());
        if path.is_dir() {
            let mut paths = std::fs::read_dir(path)
                .with_context(cannot)?
                .map(|entry| Ok(entry?.path()))
                .collect::<std::io::Result<Vec<_>>>()?;
            paths.retain(|path| stem(path).is_some());
            paths.sort();
            return Ok(Self::Files { paths, is_folder: true });
        }
        ensure!(
            std::fs::metadata(path).with_context(cannot)?.is_file(),
            "{} is not a file; save the export as one",
            path.display()
        );
        if BufReader::new(File::open(path).with_context(cannot)?)
            .fill_buf()?
            .starts_with(b"SQLite format 3\0")
        {
            return sqlite::Database::open(path).with_context(cannot).map(Self::Sqlite);
        }
        Ok(Self::Files { paths: vec![path.to_owned()], is_folder: false })
    }

    /// A table that may be absent. Says whether it was there.
    pub fn read(&self, table: Table, each: Each<'_>) -> anyhow::Result<bool> {
        let paths = match self {
            Self::Sqlite(database) => return database.read(table, each),
            Self::Files { paths, is_folder } => paths.iter().filter(|path| {
                *is_folder && stem(path).is_some_and(|stem| is_named(&stem, table.names))
            }),
        };
        match paths.collect::<Vec<_>>().as_slice() {
            [] => Ok(false),
            [path] => read_file(path, table.columns, &[], each).map(|()| true),
            [first, second, ..] => {
                bail!("{} and {} are the same table; keep one", name_of(first), name_of(second))
            }
        }
    }

    /// The table of users, which a lone file is taken to be.
    pub fn read_users(&self, table: Table, each: Each<'_>) -> anyhow::Result<()> {
        if let Self::Files { is_folder: false, .. } = self {
            return self.read_all(table.columns, each);
        }
        ensure!(
            self.read(table, each)?,
            "there is no file or table named {}",
            table.names.replace(' ', " or ")
        );
        Ok(())
    }

    /// Every file, in order of name.
    pub fn read_all(&self, columns: &str, each: Each<'_>) -> anyhow::Result<()> {
        self.read_all_with_settings(columns, &[], each)
    }

    /// A JSON object that has the first of `settings` describes the system and not a user. It is
    /// given as a row of only those fields, after its list of users.
    pub fn read_all_with_settings(
        &self,
        columns: &str,
        settings: &[&str],
        each: Each<'_>,
    ) -> anyhow::Result<()> {
        let Self::Files { paths, .. } = self else {
            bail!("this format does not come as an SQLite file")
        };
        ensure!(!paths.is_empty(), "the folder has no .csv, .json or .jsonl file");
        paths.iter().try_for_each(|path| read_file(path, columns, settings, each))
    }

    /// The files or tables that none of these is.
    pub fn others(&self, tables: &[Table]) -> anyhow::Result<Vec<String>> {
        let mut names = match self {
            Self::Sqlite(database) => database.filled_tables()?,
            Self::Files { paths, is_folder } => {
                paths.iter().filter(|_| *is_folder).filter_map(|path| stem(path)).collect()
            }
        };
        names.retain(|name| !tables.iter().any(|table| is_named(name, table.names)));
        Ok(names)
    }
}

fn read_file(path: &Path, columns: &str, settings: &[&str], each: Each<'_>) -> anyhow::Result<()> {
    let mut read = || {
        let mut text = as_text(path)?;
        let mut start = Vec::new();
        let mut is_blank = true;
        while is_blank && start.len() < MAX_ROW_BYTES {
            let line = next_line(&mut text)?;
            if line.is_empty() {
                return Ok(());
            }
            is_blank = line.trim_ascii().is_empty();
            start.extend(line);
        }
        refuse_nul(&start)?;
        let first = start.trim_ascii_start();
        let is_list = first.strip_prefix(b"[").is_some_and(|rest| {
            matches!(rest.trim_ascii_start().first(), None | Some(b'{' | b']'))
        });
        if is_list || first.starts_with(b"{") {
            json::read(name_of(path), &start, text, settings, each)
        } else {
            delimited::read(name_of(path), &mut start.chain(text), columns, each)
        }
    };
    read().with_context(|| path.display().to_string())
}
