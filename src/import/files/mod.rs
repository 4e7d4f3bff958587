//! Finding an export's tables, and reading their rows, however they were saved.

mod budget;
mod delimited;
mod json;
mod sqlite;

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, bail, ensure};
use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::bufread::MultiGzDecoder;

use super::limits::{MAX_GZIP_RATIO, MAX_ROW_BYTES};
use super::row::{Row, fold};

pub type Each<'a> = &'a mut dyn FnMut(Row) -> anyhow::Result<()>;

/// What to look for.
#[derive(Clone, Copy)]
pub struct Table {
    /// The ways in which its file's or table's name may end, folded, with spaces between them.
    pub names: &'static str,
    /// Its header has one of these.
    pub columns: &'static str,
}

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

/// Whether a name such as `dbo.AspNetUsers` is one of `names`, perhaps after a prefix.
fn is_named(name: &str, names: &str) -> bool {
    let tails = name.match_indices(['.', '_', '-', ' ']).map(|(at, _)| &name[at..]);
    [name]
        .into_iter()
        .chain(tails)
        .map(fold)
        .any(|tail| names.split(' ').any(|wanted| wanted == tail))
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

/// Unpacks it into nothing first, so that a decompression bomb is refused before any row is read.
fn check_gzip(path: &Path) -> anyhow::Result<()> {
    const STEP: u64 = 1 << 20;
    let mut decoder = MultiGzDecoder::new(BufReader::new(File::open(path)?));
    let mut unpacked = 0;
    while std::io::copy(&mut decoder.by_ref().take(STEP), &mut std::io::sink())
        .context("its gzip data is damaged or cut off")?
        == STEP
    {
        unpacked += STEP;
        ensure!(
            unpacked <= STEP + MAX_GZIP_RATIO * decoder.get_mut().stream_position()?,
            "it unpacks to over {MAX_GZIP_RATIO} times its size; if it is a real export, unpack it first"
        );
    }
    Ok(())
}

/// As UTF-8 with no byte-order mark. Bytes that are not UTF-8 pass, for the row's reader to name.
fn as_text(path: &Path) -> anyhow::Result<impl BufRead> {
    let mut file = BufReader::new(File::open(path)?);
    let bytes: Box<dyn Read> = if file.fill_buf()?.starts_with(&[0x1f, 0x8b]) {
        check_gzip(path)?;
        Box::new(MultiGzDecoder::new(file))
    } else {
        Box::new(file)
    };
    let mut bytes = BufReader::new(bytes);
    let unmarked = match bytes.fill_buf()? {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            bail!("it is a workbook or a zip archive; unpack it, or save it as CSV")
        }
        [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    };
    let decoded = DecodeReaderBytesBuilder::new()
        .encoding(unmarked)
        .bom_override(true)
        .utf8_passthru(true)
        .strip_bom(true)
        .build(bytes);
    Ok(BufReader::with_capacity(64 << 10, decoded))
}

/// The next line, up to [`MAX_ROW_BYTES`] of it. Empty at the end.
fn next_line(text: &mut impl BufRead) -> std::io::Result<Vec<u8>> {
    let mut line = Vec::new();
    text.take(MAX_ROW_BYTES as u64).read_until(b'\n', &mut line).map(|_| line)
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
