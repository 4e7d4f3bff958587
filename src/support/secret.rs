//! A string type for secrets, which `Debug` and `Serialize` cannot leak.

use std::fmt;

use schemars::JsonSchema;
use serde::Deserialize;

/// Text that must not reach a log. A search for `expose` finds every use.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(transparent)]
pub struct Secret(String);

impl Secret {
    pub fn new(text: impl Into<String>) -> Self {
        Self(text.into())
    }

    pub fn random() -> Self {
        Self(super::random::token())
    }

    /// For `serialize_with`, in values that are sealed before they go anywhere.
    pub fn expose_to_seal<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.0)
    }

    pub fn expose(&self) -> &str {
        &self.0
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Secret(..)")
    }
}
