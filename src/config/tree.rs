//! Settings before they have types: values that remember where they were written.

use super::error::ConfigError;
use super::origin::Origin;

#[derive(Clone, Debug)]
pub enum Value {
    /// A string, or a whole number as its digits. The key's type decides how it is read.
    Text(String),
    Bool(bool),
    /// A fraction or a date, which no key takes.
    Unquoted,
    List(Vec<Node>),
    Table(Vec<(String, Node)>),
}

#[derive(Clone, Debug)]
pub struct Node {
    pub value: Value,
    pub origin: Origin,
}

/// Keys match in any letter case, and `-` matches `_`, which is all that a variable's name can hold.
pub fn same_key(a: &str, b: &str) -> bool {
    let fold = |byte: u8| if byte == b'-' { b'_' } else { byte.to_ascii_lowercase() };
    a.bytes().map(fold).eq(b.bytes().map(fold))
}

/// Returns `x` for the key `x_file`.
pub fn strip_file_suffix(key: &str) -> Option<&str> {
    let (name, suffix) = key.split_at_checked(key.len().checked_sub("_file".len())?)?;
    same_key(suffix, "_file").then_some(name)
}

fn same_setting(a: &str, b: &str) -> bool {
    same_key(strip_file_suffix(a).unwrap_or(a), strip_file_suffix(b).unwrap_or(b))
}

impl Node {
    pub fn empty_table(origin: Origin) -> Self {
        Self { value: Value::Table(Vec::new()), origin }
    }

    pub fn entries(&self) -> &[(String, Node)] {
        match &self.value {
            Value::Table(entries) => entries,
            _ => &[],
        }
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        self.entries().iter().find(|(name, _)| same_key(name, key)).map(|(_, node)| node)
    }

    /// Lays `other` over this: tables merge, and anything else replaces.
    pub fn overlay(&mut self, other: Node) {
        match (&mut self.value, other.value) {
            (Value::Table(entries), Value::Table(overrides)) => {
                let mut added = Vec::new();
                for (key, node) in overrides {
                    // `x` replaces `x_file`, and the other way round, because both set the same
                    // value.
                    entries.retain(|(name, _)| same_key(name, &key) || !same_setting(name, &key));
                    match entries.iter_mut().find(|(name, _)| same_key(name, &key)) {
                        Some((_, existing)) => existing.overlay(node),
                        None => added.push((key, node)),
                    }
                }
                entries.append(&mut added);
            }
            (_, value) => *self = Node { value, origin: other.origin },
        }
    }

    /// The node of `key`, or else of `key_file`.
    pub fn get_or_file(&self, key: &str) -> Option<&Self> {
        self.get(key).or_else(|| self.get(&format!("{key}_file")))
    }

    /// An error about the key at `path`, placed at the closest part of it that was written.
    pub fn error(&self, path: &[&str], message: impl Into<String>) -> ConfigError {
        let mut closest = self;
        for key in path {
            match closest.get_or_file(key) {
                Some(node) => closest = node,
                None => break,
            }
        }
        ConfigError::new(message).at(&closest.origin, &path.join("."))
    }
}
