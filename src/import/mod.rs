//! Reads other systems' exports, a row at a time, into plain [`UserRecord`]s.
//!
//! `files` finds the rows, whatever they were saved as. A format's reader says what they mean, on a `Draft`.

mod draft;
mod entry;
mod files;
mod firebase_keys;
pub mod formats;
mod limits;
mod links;
mod reading;
mod row;
mod scratch;
mod source;
mod subject_map;
mod times;

pub use self::entry::{Content, Entry, LeftOut};
pub use self::firebase_keys::FirebaseKeys;
pub use self::row::is_spreadsheet_number;
pub use self::source::Source;
pub use self::subject_map::read_subject_map;
pub use self::times::read_time;

/// It blocks. An error means that the rest of a file could not be read.
pub fn read(
    source: &Source,
    sink: &mut dyn FnMut(Entry) -> anyhow::Result<()>,
) -> anyhow::Result<LeftOut> {
    let reading = reading::Reading::new(source, sink)?;
    formats::read(&reading)?;
    Ok(reading.finish())
}
