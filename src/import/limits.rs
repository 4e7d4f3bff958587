//! The bounds that keep an import's memory small, whatever its files hold. `docs/import.md` states them.

use serde_json::Value;

/// Of one row's text, and of one user's rows in all other tables together.
pub const MAX_ROW_BYTES: usize = 1 << 20;
/// In one row's JSON. A parsed value takes up to a hundred times the memory of its text.
pub const MAX_ROW_VALUES: usize = 20_000;
pub const MAX_COLUMNS: usize = 2000;
/// Of roles or groups, whose names are kept in memory.
pub const MAX_NAMES: usize = 100_000;
/// Of a part of a JSON document that is passed over, such as a Keycloak realm's clients.
pub const MAX_SKIPPED_BYTES: usize = 64 << 20;
/// How many times its own size a gzip file may unpack to. The format allows about 1,000.
pub const MAX_GZIP_RATIO: u64 = 250;

/// With those inside it.
pub fn count_values(value: &Value) -> usize {
    1 + match value {
        Value::Array(items) => items.iter().map(count_values).sum(),
        Value::Object(fields) => fields.values().map(count_values).sum(),
        _ => 0,
    }
}

/// Roughly the bytes that it takes in memory.
pub fn memory_of(value: &Value) -> usize {
    /// A map allocates room for several entries at once.
    const MAP_BYTES: usize = 640;
    size_of::<Value>()
        + match value {
            Value::String(text) => text.len(),
            Value::Array(items) => items.iter().map(memory_of).sum(),
            Value::Object(fields) => {
                let entries = fields
                    .iter()
                    .map(|(name, value)| size_of::<String>() + name.len() + memory_of(value));
                MAP_BYTES + entries.sum::<usize>()
            }
            _ => 0,
        }
}
