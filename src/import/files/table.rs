//! How a table is recognised among an export's files or SQLite tables.

use crate::import::row::{Row, fold};

pub type Each<'a> = &'a mut dyn FnMut(Row) -> anyhow::Result<()>;

/// What to look for.
#[derive(Clone, Copy)]
pub struct Table {
    /// The ways in which its file's or table's name may end, folded, with spaces between them.
    pub names: &'static str,
    /// Its header has one of these.
    pub columns: &'static str,
}

/// Whether a name such as `dbo.AspNetUsers` is one of `names`, perhaps after a prefix.
pub fn is_named(name: &str, names: &str) -> bool {
    let tails = name.match_indices(['.', '_', '-', ' ']).map(|(at, _)| &name[at..]);
    [name]
        .into_iter()
        .chain(tails)
        .map(fold)
        .any(|tail| names.split(' ').any(|wanted| wanted == tail))
}
