//! One table of `providers.toml` as the admin wrote it, before its preset is applied.

use crate::config::env::{Env, ExpandError};
use crate::config::error::ConfigError;
use crate::config::reader::NodeDeserializer;
use crate::config::tree::{Node, Value, same_key};

pub(super) struct ProviderTable<'a> {
    pub name: &'a str,
    pub node: &'a Node,
    pub tree: &'a Node,
}

impl ProviderTable<'_> {
    pub fn error(&self, key: &str, message: impl Into<String>) -> ConfigError {
        let path: Vec<&str> = [self.name].into_iter().chain(key.split_terminator('.')).collect();
        self.tree.error(&path, message)
    }

    pub fn missing(&self, key: &str, what: &str) -> ConfigError {
        self.error(key, format!("is missing or empty; set it to {what}"))
    }

    pub fn sets(&self, key: &str) -> bool {
        self.node.get_or_file(key).is_some()
    }

    pub fn read<T: serde::de::DeserializeOwned>(
        &self,
        key: &str,
        env: &Env,
    ) -> Result<Option<T>, ConfigError> {
        let read = |node| NodeDeserializer::new(node, &format!("{}.{key}", self.name), env).read();
        self.node.get(key).map(read).transpose()
    }

    pub fn check_name_and_type(&self) -> Result<(), ConfigError> {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
        if !matches!(self.node.value, Value::Table(_)) {
            Err(self.error(
                "",
                "keys belong under a provider's name in single brackets, such as [google]",
            ))
        } else if same_key(self.name, "providers") {
            Err(self
                .error("", "leave out \"providers.\" and write only the name, such as [google]"))
        } else if self.name.is_empty() || self.name.len() > 64 || !self.name.chars().all(is_plain) {
            Err(self.error(
                "",
                "name a provider with letters, digits, - and _; `label` is what people see",
            ))
        } else {
            Ok(())
        }
    }

    pub fn unset_credential(&self, env: &Env) -> Option<String> {
        let keys = ["client_id", "client_secret", "team_id", "key_id", "private_key"];
        keys.iter().flat_map(|key| [key.to_string(), format!("{key}_file")]).find_map(|key| {
            match &self.node.get(&key)?.value {
                Value::Text(text) => match env.expand(text) {
                    Err(ExpandError::Unset(variable)) => Some(variable),
                    _ => None,
                },
                _ => None,
            }
        })
    }
}
