//! JSON Schemas of the two settings files, for editors.

use std::collections::BTreeMap;

use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use schemars::{JsonSchema, Schema};
use serde_json::{Value, json};

use super::error::ConfigError;
use super::provider::{Presets, ProviderSettings};
use super::settings::Settings;

/// Makes a type's schema say what the reader does: no unknown key, a `_file` twin for each, and
/// text in place of a list.
fn as_it_is_read(schema: &mut Schema) {
    schema.remove("default");
    if let Some(kinds) = schema.get_mut("type") {
        let mut all = kinds.as_array().cloned().unwrap_or_else(|| vec![kinds.clone()]);
        if all.len() > 1 {
            all.retain(|kind| kind != "null");
        }
        all.extend(all.contains(&json!("array")).then(|| json!("string")));
        *kinds = if let [only] = all.as_slice() { only.clone() } else { all.into() };
    }
    let Some(Value::Object(properties)) = schema.get_mut("properties") else { return };
    let is_secret = |name: &&String| {
        ["secret", "private_key", "url", "ca", "token"]
            .iter()
            .any(|end| name.ends_with(end) && !name.ends_with("_url"))
    };
    let twins: Vec<String> = properties.keys().filter(is_secret).cloned().collect();
    for name in twins {
        let twin =
            json!({ "type": "string", "description": format!("A file that holds `{name}`.") });
        properties.insert(format!("{name}_file"), twin);
    }
    schema.insert("patternProperties".into(), json!({ "_file$": { "type": "string" } }));
    schema.insert("additionalProperties".into(), false.into());
}

fn schema_of<T: JsonSchema>(title: &str) -> Value {
    let settings = SchemaSettings::draft07().with_transform(RecursiveTransform(as_it_is_read));
    let mut schema = settings.into_generator().into_root_schema_for::<T>().to_value();
    schema["title"] = json!(title);
    schema
}

pub fn settings_schema() -> Value {
    schema_of::<Settings>("braid.toml")
}

pub fn providers_schema() -> Result<Value, ConfigError> {
    let (mut schema, presets) =
        (schema_of::<BTreeMap<String, ProviderSettings>>("providers.toml"), Presets::load()?);
    schema["definitions"]["ProviderSettings"]["properties"]["preset"]["enum"] =
        json!(presets.names());
    schema["properties"] = presets
        .names()
        .into_iter()
        .map(|name| (name, schema["additionalProperties"].clone()))
        .collect();
    Ok(schema)
}
