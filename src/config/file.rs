//! From the bytes of a settings file to a tree.

use std::fs::File;
use std::io;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use toml::de::{DeTable, DeValue};

use super::error::ConfigError;
use super::origin::Origin;
use super::tree::{Node, Value, same_key};

const MAX_BYTES: u64 = 1 << 20;

/// The text of a file as editors save it: UTF-8 or UTF-16, with any line ends. `None` if absent.
pub fn read_text(path: &Path) -> Result<Option<String>, ConfigError> {
    let fail = |line, message: String| {
        ConfigError::new(message).at(&Origin::File { path: path.into(), line }, "")
    };
    let mut bytes = Vec::new();
    match File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes)) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        Err(error) => return Err(fail(None, format!("cannot be read: {error}"))),
        Ok(size) if size as u64 > MAX_BYTES => {
            return Err(fail(None, "is larger than 1 MiB; is this the right file?".into()));
        }
        Ok(_) => {}
    }
    let (text, _, malformed) = encoding_rs::UTF_8.decode(&bytes);
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    match text.find(|c| c == '\0' || (malformed && c == char::REPLACEMENT_CHARACTER)) {
        Some(offset) => {
            let line = Some(line_of(&text, offset));
            Err(fail(line, "this is not UTF-8 text; save the file as UTF-8".into()))
        }
        None => Ok(Some(text)),
    }
}

fn line_of(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|byte| *byte == b'\n').count()
}

pub fn parse(path: &Path, text: &str) -> Result<Node, ConfigError> {
    let document = Document {
        path: path.into(),
        text,
        line_ends: text.match_indices('\n').map(|(at, _)| at).collect(),
    };
    let table = DeTable::parse(text).map_err(|error| document.syntax_error(&error))?;
    let origin = Origin::File { path: document.path.clone(), line: None };
    Ok(Node { value: document.table(table.get_ref())?, origin })
}

struct Document<'a> {
    path: Arc<Path>,
    text: &'a str,
    line_ends: Vec<usize>,
}

impl Document<'_> {
    fn origin(&self, offset: usize) -> Origin {
        Origin::File {
            path: self.path.clone(),
            line: Some(1 + self.line_ends.partition_point(|end| *end < offset)),
        }
    }

    fn table(&self, table: &DeTable<'_>) -> Result<Value, ConfigError> {
        let mut entries: Vec<(String, Node)> = Vec::new();
        for (key, value) in table {
            let origin = self.origin(key.span().start);
            let key = key.get_ref().trim();
            if let Some((first, node)) = entries.iter().find(|(name, _)| same_key(name, key)) {
                let message = format!("is the same as `{first}` at {}; keep one", node.origin);
                return Err(ConfigError::new(message).at(&origin, key));
            }
            entries.push((key.to_owned(), Node { value: self.value(value.get_ref())?, origin }));
        }
        Ok(Value::Table(entries))
    }

    fn value(&self, value: &DeValue<'_>) -> Result<Value, ConfigError> {
        Ok(match value {
            DeValue::String(text) => Value::Text(text.to_string()),
            DeValue::Integer(number) if number.radix() == 10 => Value::Text(number.as_str().into()),
            DeValue::Boolean(flag) => Value::Bool(*flag),
            DeValue::Table(table) => self.table(table)?,
            DeValue::Array(items) => {
                let node = |item: &toml::Spanned<DeValue<'_>>| {
                    let origin = self.origin(item.span().start);
                    Ok(Node { value: self.value(item.get_ref())?, origin })
                };
                Value::List(items.iter().map(node).collect::<Result<_, ConfigError>>()?)
            }
            DeValue::Integer(_) | DeValue::Float(_) | DeValue::Datetime(_) => Value::Unquoted,
        })
    }

    /// Whether the error at `offset` is a key or table that is defined twice. The parser's errors
    /// have no kinds, but nothing else fails at a well-formed key that follows well-formed text.
    fn is_redefinition(&self, offset: usize) -> bool {
        let is_toml = |text: &str| DeTable::parse(text).is_ok();
        let line_start = self.line_ends.iter().rfind(|end| **end < offset).map_or(0, |end| end + 1);
        let (before, rest) = self.text.split_at(line_start);
        let line = rest.lines().next().unwrap_or_default();
        let is_at_valid_key = match line.split_once('=') {
            Some((key, _)) if !line.trim_start().starts_with('[') => {
                offset < line_start + key.len() && is_toml(&format!("{key}= 0"))
            }
            _ => is_toml(line),
        };
        is_at_valid_key && is_toml(before)
    }

    /// The parser's own report quotes the line, which may hold a secret; this one names its key.
    fn syntax_error(&self, error: &toml::de::Error) -> ConfigError {
        let offset = error.span().map_or(0, |span| span.start);
        let line = self.text.lines().nth(line_of(self.text, offset) - 1).unwrap_or("");
        let (key, value) = line.split_once('=').unwrap_or(("", ""));
        let value = value.trim();
        // A base64 secret on a line of its own looks like a key with nothing after it.
        let is_key = !value.trim_matches('=').is_empty()
            && key.trim().chars().all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c));
        let advice = if self.is_redefinition(offset) {
            "keep one of the two"
        } else if line.starts_with("```") {
            "remove this line, which came with the example from a web page"
        } else if line.contains(['“', '”', '„', '‘', '’']) {
            "use straight quotes (\"), not curly ones"
        } else if line.contains(|c: char| c.is_whitespace() && !c.is_ascii()) {
            "the line has a non-breaking or other special space; type a plain one"
        } else if value.starts_with('"') && value.contains('\\') {
            "put text with backslashes in single quotes, as in 'C:\\data'"
        } else if is_key && !value.starts_with(['"', '\'', '[', '{']) {
            "put the value in double quotes, or write true or false in lower case"
        } else {
            "a line is either [table] or key = \"value\""
        };
        ConfigError::new(format!("{}; {advice}", error.message()))
            .at(&self.origin(offset), if is_key { key.trim() } else { "" })
    }
}
