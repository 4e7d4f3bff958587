use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use serde::Serialize;
use utoipa::ToSchema;

use super::error::{Error, FieldError, Result};

const DEFAULT_LIMIT: u64 = 50;
const MAX_LIMIT: u64 = 200;

/// The position of the last row of the previous page.
#[derive(Clone, Default)]
pub struct Cursor {
    pub key: i64,
    /// The row's search term, for lists that are sorted by search term before key. Otherwise empty.
    pub term: String,
}

impl From<i64> for Cursor {
    fn from(key: i64) -> Self {
        Self { key, term: String::new() }
    }
}

impl Cursor {
    fn read(text: &str) -> Option<Self> {
        let text = String::from_utf8(BASE64_URL_SAFE_NO_PAD.decode(text).ok()?).ok()?;
        let (key, term) = text.split_once(' ').filter(|_| !text.contains(char::is_control))?;
        Some(Self { key: key.parse().ok()?, term: term.to_owned() })
    }
}

pub struct PageRequest {
    pub after: Option<Cursor>,
    pub limit: u64,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Page<T> {
    pub items: Vec<T>,
    /// Send this as `cursor` to get the next page. Null on the last page.
    pub next_cursor: Option<String>,
}

impl PageRequest {
    pub fn new(cursor: Option<&str>, limit: Option<&str>) -> Result<Self> {
        let limit = limit.map_or(Some(DEFAULT_LIMIT), |text| {
            text.parse().ok().filter(|limit| (1..=MAX_LIMIT).contains(limit))
        });
        Ok(Self {
            after: cursor
                .map(|text| Cursor::read(text).ok_or(Error::invalid("cursor", "cursor")))
                .transpose()?,
            limit: limit.ok_or(FieldError::new("limit", "count").with_limit(MAX_LIMIT as usize))?,
        })
    }

    pub fn after_key(&self) -> Option<i64> {
        self.after.as_ref().map(|cursor| cursor.key)
    }

    /// Returns one more than the page size. The extra row shows whether there is another page.
    pub fn rows_to_read(&self) -> u64 {
        self.limit + 1
    }

    pub fn to_page<T>(&self, mut items: Vec<T>, cursor_of: impl Fn(&T) -> Cursor) -> Page<T> {
        let has_more = items.len() as u64 > self.limit;
        items.truncate(self.limit as usize);
        let last = items.last().filter(|_| has_more).map(cursor_of);
        let next_cursor =
            last.map(|last| BASE64_URL_SAFE_NO_PAD.encode(format!("{} {}", last.key, last.term)));
        Page { items, next_cursor }
    }
}

impl<T> Page<T> {
    pub fn map<U>(self, change: impl FnMut(T) -> U) -> Page<U> {
        Page { items: self.items.into_iter().map(change).collect(), next_cursor: self.next_cursor }
    }
}
