//! JSON as one object a line, as a list, or as a list under `users`. A list is never held whole.

use std::collections::BTreeMap;
use std::fmt;
use std::io::{BufRead, BufReader, Read};
use std::sync::Arc;

use anyhow::anyhow;
use serde::Deserialize;
use serde::de::value::MapAccessDeserializer;
use serde::de::{DeserializeSeed, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use super::budget::Budget;
use super::decoding::next_line;
use super::table::Each;
use crate::import::limits::{MAX_ROW_BYTES, MAX_SKIPPED_BYTES};
use crate::import::row::{Place, Row, Unit};

const LIST: &str = "users";

/// `start` is the text up to the end of its first line that is not blank.
pub fn read(
    file: Arc<str>,
    start: &[u8],
    rest: impl BufRead,
    settings: &[&str],
    each: Each<'_>,
) -> anyhow::Result<()> {
    let is_record =
        serde_json::from_slice::<BTreeMap<String, IgnoredAny>>(start).is_ok_and(|first| {
            ![LIST].iter().chain(settings.first()).any(|name| first.contains_key(*name))
        });
    let mut text = start.chain(rest);
    if is_record {
        return read_lines(&file, &mut text, each);
    }
    let budget = Budget::new();
    let mut walk =
        Walk { file, each, settings, budget: &budget, is_in_list: false, rows: 0, stopped: None };
    let mut document = serde_json::Deserializer::from_reader(BufReader::new(budget.limit(text)));
    while document.end().is_err() {
        if let Err(error) = (&mut walk).deserialize(&mut document) {
            let rows = walk.rows;
            return Err(walk.stopped.unwrap_or_else(|| match budget.is_spent() {
                true => anyhow!("after {rows} rows, a value is over 1 MiB; a quote or bracket may open there and not close"),
                false => anyhow!("after {rows} rows, it is not JSON: {error}"),
            }));
        }
    }
    Ok(())
}

fn read_lines(file: &Arc<str>, text: &mut impl BufRead, each: Each<'_>) -> anyhow::Result<()> {
    for number in 1.. {
        let line = next_line(text)?;
        let place = Place { file: file.clone(), unit: Unit::Line, number };
        if line.len() == MAX_ROW_BYTES && !line.ends_with(b"\n") {
            text.skip_until(b'\n')?;
            each(Row::damaged(place, "it is over 1 MiB".into()))?;
        } else if line.is_empty() {
            break;
        } else if !line.trim_ascii().is_empty() {
            each(match serde_json::from_slice(&line) {
                Ok(value) => Row::from_json(place, value),
                Err(_) if str::from_utf8(&line).is_err() => {
                    Row::damaged(place, "it is not UTF-8; save the file as UTF-8".into())
                }
                Err(error) => {
                    Row::damaged(place, format!("it is not JSON, from column {}", error.column()))
                }
            })?;
        }
    }
    Ok(())
}

struct Walk<'a> {
    file: Arc<str>,
    each: Each<'a>,
    settings: &'a [&'a str],
    budget: &'a Budget,
    /// Under `users`. An object there is one row, so that objects cannot pile up level by level.
    is_in_list: bool,
    rows: u64,
    /// Why `each` would go no further.
    stopped: Option<anyhow::Error>,
}

impl Walk<'_> {
    fn give<E: Error>(&mut self, value: Value) -> Result<(), E> {
        self.rows += 1;
        self.budget.renew(MAX_ROW_BYTES);
        let row = Row::from_json(
            Place { file: self.file.clone(), unit: Unit::Row, number: self.rows },
            value,
        );
        self.stopped = (self.each)(row).err();
        if self.stopped.is_some() { Err(E::custom("stopped")) } else { Ok(()) }
    }
}

impl<'de> DeserializeSeed<'de> for &mut Walk<'_> {
    type Value = ();

    fn deserialize<D: serde::Deserializer<'de>>(self, document: D) -> Result<(), D::Error> {
        document.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Walk<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list or an object")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        while let Some(value) = list.next_element()? {
            self.give(value)?;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<(), A::Error> {
        if self.is_in_list {
            return self.give(Value::deserialize(MapAccessDeserializer::new(object))?);
        }
        let mut fields = Map::new();
        let mut has_list = false;
        let mut has_settings = false;
        while let Some(name) = object.next_key::<String>()? {
            has_settings |= self.settings.first() == Some(&name.as_str());
            if name == LIST {
                self.is_in_list = true;
                object.next_value_seed(&mut *self)?;
                self.is_in_list = false;
                has_list = true;
            } else if (has_list || has_settings) && !self.settings.contains(&name.as_str()) {
                self.budget.renew(MAX_SKIPPED_BYTES);
                object.next_value::<IgnoredAny>()?;
                self.budget.renew(MAX_ROW_BYTES);
            } else {
                fields.insert(name, object.next_value()?);
            }
        }
        if has_list && !has_settings { Ok(()) } else { self.give(fields.into()) }
    }
}
