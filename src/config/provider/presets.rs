//! The presets, which are data: see `presets.toml`.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::settings::ProviderSettings;
use super::table::ProviderTable;
use super::trust::EmailTrust;
use crate::config::env::Env;
use crate::config::error::{ConfigError, suggest};
use crate::config::file;
use crate::config::reader::NodeDeserializer;
use crate::config::tree::Node;

pub struct Presets(Node);

pub(super) struct Preset {
    pub name: String,
    pub defaults: Node,
    pub hosted: Option<Hosted>,
    /// The keys that an admin must set, each with an example.
    pub needs: BTreeMap<String, String>,
}

#[derive(Deserialize)]
pub(super) struct Hosted {
    pub authority: String,
    pub hosts: Vec<String>,
}

/// A preset as `braid providers` and the manual show it.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct PresetSummary {
    pub id: String,
    pub label: String,
    pub protocol: &'static str,
    pub icon: Option<String>,
    pub needs: BTreeMap<String, String>,
    /// The trust level (`standing`) that the provider's emails get, in words.
    pub addresses: &'static str,
    pub register_url: Option<String>,
    pub note: Option<String>,
}

fn read_key<T: serde::de::DeserializeOwned>(
    preset: &Node,
    key: &str,
) -> Result<Option<T>, ConfigError> {
    preset.get(key).map(|node| NodeDeserializer::new(node, key, &Env::default()).read()).transpose()
}

impl Presets {
    pub fn load() -> Result<Self, ConfigError> {
        file::parse(Path::new("presets.toml"), include_str!("presets.toml")).map(Self)
    }

    pub fn names(&self) -> Vec<&str> {
        self.0.entries().iter().map(|(name, _)| name.as_str()).collect()
    }

    /// Describes every preset, sorted by id.
    pub fn summaries(&self) -> Result<Vec<PresetSummary>, ConfigError> {
        let describe = |(id, preset): &(String, Node)| {
            let defaults: ProviderSettings = read_key(preset, "defaults")?.unwrap_or_default();
            Ok(PresetSummary {
                id: id.clone(),
                addresses: EmailTrust::new(&defaults).describe(),
                label: defaults.label.unwrap_or_else(|| id.clone()),
                protocol: defaults.protocol.into(),
                icon: defaults.icon,
                needs: read_key(preset, "needs")?.unwrap_or_default(),
                register_url: read_key(preset, "register_url")?,
                note: read_key(preset, "note")?,
            })
        };
        let mut facts =
            self.0.entries().iter().map(describe).collect::<Result<Vec<_>, ConfigError>>()?;
        facts.sort_by(|a, b| a.id.cmp(&b.id));
        Ok(facts)
    }

    pub(super) fn for_table(
        &self,
        table: &ProviderTable<'_>,
        env: &Env,
    ) -> Result<Preset, ConfigError> {
        let named: Option<String> = table.read("preset", env)?;
        let name = named.as_deref().unwrap_or(table.name);
        let Some(preset) = self.0.get(name) else {
            let advice = suggest(name, &self.names());
            return Err(match named {
                Some(_) => table.error("preset", format!("there is no such preset; {advice}")),
                None => table.error(
                    "",
                    format!(
                        "no preset has this name, so rename it or add preset = \"...\"; {advice}"
                    ),
                ),
            });
        };
        let no_defaults = || Node::empty_table(preset.origin.clone());
        Ok(Preset {
            name: name.to_ascii_lowercase(),
            defaults: preset.get("defaults").cloned().unwrap_or_else(no_defaults),
            hosted: read_key(preset, "hosted")?,
            needs: read_key(preset, "needs")?.unwrap_or_default(),
        })
    }
}
