//! A serde deserializer for the settings tree, so that every error names its file, line and key.

use std::path::Path;

use serde::de;
use serde::de::{DeserializeSeed, IntoDeserializer, Visitor};

use super::env::Env;
use super::error::{ConfigError, suggest};
use super::file;
use super::origin::Origin;
use super::tree::{Node, Value, same_key, strip_file_suffix};

type Result<T> = std::result::Result<T, ConfigError>;

pub struct NodeDeserializer<'a> {
    node: Node,
    key: String,
    env: &'a Env,
}

impl<'a> NodeDeserializer<'a> {
    pub fn new(node: &Node, key: &str, env: &'a Env) -> Self {
        Self { node: node.clone(), key: key.to_owned(), env }
    }

    pub fn read<T: de::DeserializeOwned>(self) -> Result<T> {
        self.read_seed(std::marker::PhantomData)
    }

    fn read_seed<'de, S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        let origin = self.node.origin.clone();
        let key = self.key.clone();
        seed.deserialize(self).map_err(|error| error.at(&origin, &key))
    }

    fn child(&self, name: &str, node: &Node) -> Self {
        let key =
            if self.key.is_empty() { name.to_owned() } else { format!("{}.{name}", self.key) };
        Self { node: node.clone(), key, env: self.env }
    }

    fn error(&self, message: impl Into<String>) -> ConfigError {
        ConfigError::new(message).at(&self.node.origin, &self.key)
    }

    fn text(&self) -> Result<String> {
        match (&self.node.value, &self.node.origin) {
            (Value::Text(text), Origin::Variable(_)) => Ok(text.trim().to_owned()),
            (Value::Text(text), Origin::File { .. }) => {
                self.env.expand(text.trim()).map_err(|error| self.error(error.to_string()))
            }
            (Value::Bool(_) | Value::Unquoted, _) => Err(self.error("put the value in quotes")),
            (Value::List(_) | Value::Table(_), _) => {
                Err(self.error("expected one value in quotes"))
            }
        }
    }

    /// A node for text that must not be searched for `${VAR}` again.
    fn literal(&self, text: &str) -> Self {
        let text = match self.node.origin {
            Origin::File { .. } => text.replace("${", "$${"),
            Origin::Variable(_) => text.to_owned(),
        };
        let node = Node { value: Value::Text(text), origin: self.node.origin.clone() };
        Self { node, key: self.key.clone(), env: self.env }
    }

    /// The contents of the file that this value names.
    fn file_contents(&self) -> Result<Self> {
        let folder = match &self.node.origin {
            Origin::File { path, .. } => path.parent(),
            Origin::Variable(_) => None,
        };
        let path = folder.unwrap_or(Path::new("")).join(self.text()?);
        match file::read_text(&path).map_err(|error| self.error(error.to_string()))? {
            Some(text) => Ok(self.literal(&text)),
            None => Err(self.error(format!("there is no file {}", path.display()))),
        }
    }

    fn table(&self) -> Result<&[(String, Node)]> {
        match &self.node.value {
            Value::Table(entries) => Ok(entries),
            Value::List(_) => Err(self.error(format!("write [{}], in single brackets", self.key))),
            _ => Err(self.error(format!("expected a table; write [{}] above its keys", self.key))),
        }
    }

    fn field(&self, key: &str, node: &Node, fields: &[&str]) -> Result<(String, Self)> {
        let find = |key: &str| fields.iter().find(|field| same_key(field, key));
        let child = self.child(key, node);
        if let Some(field) = find(key) {
            return Ok((field.to_string(), child));
        }
        match strip_file_suffix(key).and_then(find) {
            Some(field) if self.node.get(field).is_some() => {
                Err(child.error(format!("`{field}` is set too; keep one")))
            }
            Some(field) => Ok((field.to_string(), child.file_contents()?)),
            None => {
                let is_dotted = !self.key.is_empty() && matches!(node.value, Value::Table(_));
                let hint =
                    if is_dotted { " (a dotted key belongs to the [table] above it)" } else { "" };
                Err(child.error(format!("unknown key{hint}; {}", suggest(key, fields))))
            }
        }
    }
}

macro_rules! whole_numbers {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            let number = self.text().ok().and_then(|text| text.parse().ok());
            visitor.visit_u64(number.ok_or_else(|| self.error("expected a whole number"))?)
        }
    )*};
}

impl<'de> de::Deserializer<'de> for NodeDeserializer<'_> {
    type Error = ConfigError;

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i64 f32 f64 char bytes byte_buf unit unit_struct tuple tuple_struct
        identifier ignored_any str string
    }

    whole_numbers!(deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64);

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_string(self.text()?)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if let Value::Bool(flag) = self.node.value {
            return visitor.visit_bool(flag);
        }
        match self.text()?.to_ascii_lowercase().as_str() {
            "true" | "yes" | "on" | "1" => visitor.visit_bool(true),
            "false" | "no" | "off" | "0" => visitor.visit_bool(false),
            _ => Err(self.error("expected true or false")),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let items: Vec<Self> = match &self.node.value {
            Value::List(items) => items.iter().map(|n| Self::new(n, &self.key, self.env)).collect(),
            Value::Text(_) => {
                let text = self.text()?;
                // A list in a file has an item on each line, and may have comments.
                let lines = text.lines().filter(|line| !line.trim_start().starts_with('#'));
                let lines = lines.filter_map(|line| line.split(" #").next());
                let items =
                    lines.flat_map(|line| line.split(',')).filter(|item| !item.trim().is_empty());
                items.map(|item| self.literal(item)).collect()
            }
            _ => return Err(self.error("expected a list, such as [\"one\", \"two\"]")),
        };
        visitor.visit_seq(Items(items.into_iter()))
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let entries = self.table()?.iter().map(|(key, node)| (key.clone(), self.child(key, node)));
        visitor.visit_map(Entries::new(entries.collect()))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        let entries = self.table()?.iter().map(|(key, node)| self.field(key, node, fields));
        visitor.visit_map(Entries::new(entries.collect::<Result<_>>()?))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        let text = self.text()?;
        match variants.iter().find(|variant| same_key(variant, &text)) {
            Some(variant) => visitor.visit_enum(variant.into_deserializer()),
            None => {
                Err(self.error(format!("unknown value {text:?}; {}", suggest(&text, variants))))
            }
        }
    }
}

struct Items<'a>(std::vec::IntoIter<NodeDeserializer<'a>>);

impl<'de> de::SeqAccess<'de> for Items<'_> {
    type Error = ConfigError;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.0.next().map(|item| item.read_seed(seed)).transpose()
    }
}

struct Entries<'a> {
    rest: std::vec::IntoIter<(String, NodeDeserializer<'a>)>,
    value: Option<NodeDeserializer<'a>>,
}

impl<'a> Entries<'a> {
    fn new(entries: Vec<(String, NodeDeserializer<'a>)>) -> Self {
        Self { rest: entries.into_iter(), value: None }
    }
}

impl<'de> de::MapAccess<'de> for Entries<'_> {
    type Error = ConfigError;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some((key, value)) = self.rest.next() else { return Ok(None) };
        self.value = Some(value);
        seed.deserialize(key.into_deserializer()).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        self.value.take().ok_or_else(|| ConfigError::new("a value without a key"))?.read_seed(seed)
    }
}
