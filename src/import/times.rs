//! Dates and times as other systems export them.

use jiff::SignedDuration;
use jiff::civil::{DateTime, Time};
use jiff::fmt::temporal::Pieces;

use crate::support::Timestamp;

const UNIX_EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);
/// A smaller number is more likely a spreadsheet's count of days, or a date such as 20240102.
const MIN_UNIX_SECONDS: i64 = 100_000_001;
/// As seconds this is past the year 5000, so a number this large counts milliseconds.
const MIN_UNIX_MILLIS: i64 = 100_000_000_000;

/// Reads ISO 8601, or Unix time in seconds or milliseconds. A time with no offset is in UTC.
pub fn read_time(text: &str) -> Option<Timestamp> {
    match text.parse::<i64>() {
        Ok(millis @ MIN_UNIX_MILLIS..) => Some(Timestamp(millis)),
        Ok(seconds @ MIN_UNIX_SECONDS..) => Some(Timestamp(seconds * 1000)),
        Ok(_) => None,
        Err(_) => read_iso_8601(text),
    }
}

fn read_iso_8601(text: &str) -> Option<Timestamp> {
    // SQL Server prints a space before the offset, and BigQuery and Rails end with " UTC".
    let text = text.trim_end_matches("UTC").trim_end();
    let text = text.replace(" +", "+").replace(" -", "-").replace(" Z", "Z");
    let pieces = Pieces::parse(&text).ok()?;
    // Braid has no time zone database, and ignoring a named zone would misread the time.
    if pieces.time_zone_annotation().is_some() {
        return None;
    }
    let local = pieces.date().to_datetime(pieces.time().unwrap_or(Time::midnight()));
    let offset = pieces.to_numeric_offset().map_or(0, |offset| offset.seconds());
    // `jiff::Timestamp` ends a day before 9999-12-31, which is how ASP.NET writes "locked for good".
    let since_epoch = local.duration_since(UNIX_EPOCH) - SignedDuration::from_secs(offset.into());
    since_epoch.as_millis().try_into().ok().map(Timestamp)
}
