//! JSON as one object a line, as a list, or as a list under `users`. A list is never held whole.

use std::fmt;
use std::io::{BufRead, BufReader, Read};
use std::sync::Arc;

use anyhow::anyhow;
use serde::de::{DeserializeSeed, Error, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use super::{Each, MAX_BYTES, next_line};
use crate::import::row::{Place, Row};

const LIST: &str = "users";

/// `start` is the text up to the end of its first line that is not blank.
pub fn read(
    file: Arc<str>,
    start: &[u8],
    rest: impl BufRead,
    each: Each<'_>,
) -> anyhow::Result<()> {
    let is_record = |line: &[u8]| {
        serde_json::from_slice::<Map<_, _>>(line).is_ok_and(|first| !first.contains_key(LIST))
    };
    let (by_lines, mut text) = (is_record(start), start.chain(rest));
    if by_lines {
        return read_lines(&file, &mut text, each);
    }
    let mut text = BufReader::new(text);
    let mut walk = Walk { file, each, rows: 0, stopped: None };
    let mut document = serde_json::Deserializer::from_reader(&mut text);
    while document.end().is_err() {
        if let Err(error) = (&mut walk).deserialize(&mut document) {
            return Err(walk
                .stopped
                .unwrap_or_else(|| anyhow!("after {} rows, it is not JSON: {error}", walk.rows)));
        }
    }
    Ok(())
}

fn read_lines(file: &Arc<str>, text: &mut impl BufRead, each: Each<'_>) -> anyhow::Result<()> {
    for number in 1.. {
        let (line, place) = (next_line(text)?, Place { file: file.clone(), unit: "line", number });
        if line.len() == MAX_BYTES && !line.ends_with(b"\n") {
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
    rows: u64,
    /// Why `each` would go no further.
    stopped: Option<anyhow::Error>,
}

impl Walk<'_> {
    fn give<E: Error>(&mut self, value: Value) -> Result<(), E> {
        self.rows += 1;
        let row = Row::from_json(
            Place { file: self.file.clone(), unit: "row", number: self.rows },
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
        let (mut fields, mut has_list) = (Map::new(), false);
        while let Some(name) = object.next_key::<String>()? {
            if name == LIST {
                has_list = object.next_value_seed(&mut *self).map(|()| true)?;
            } else {
                fields.insert(name, object.next_value()?);
            }
        }
        if has_list { Ok(()) } else { self.give(fields.into()) }
    }
}
