//! Errors in the settings, and suggestions for misspelt names.

use std::fmt;

use super::origin::Origin;

/// An error in the settings: where it is, which key, and how to fix it. It never quotes a secret.
#[derive(Debug)]
pub struct ConfigError {
    location: Option<String>,
    key: String,
    message: String,
}

impl ConfigError {
    pub fn new(message: impl Into<String>) -> Self {
        Self { location: None, key: String::new(), message: message.into() }
    }

    /// Sets the location, unless a more exact one is already known.
    pub(super) fn at(mut self, origin: &Origin, key: &str) -> Self {
        if self.location.is_none() {
            self.location = Some(origin.to_string());
            key.clone_into(&mut self.key);
        }
        self
    }
}

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for part in self.location.iter().chain([&self.key]).filter(|part| !part.is_empty()) {
            write!(f, "{part}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for ConfigError {}

impl serde::de::Error for ConfigError {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::new(message.to_string())
    }

    fn missing_field(field: &'static str) -> Self {
        Self::new(format!("`{field}` is missing; add it"))
    }
}

/// Advice that names the closest of `names`, or all of them if none is close.
pub(super) fn suggest(written: &str, names: &[&str]) -> String {
    let written = written.to_ascii_lowercase();
    let similarity = |name: &str| {
        let name = name.to_ascii_lowercase();
        let is_part = written.len() > 2 && (name.contains(&written) || written.contains(&name));
        strsim::normalized_damerau_levenshtein(&written, &name) + if is_part { 0.3 } else { 0.0 }
    };
    let closest =
        names.iter().map(|name| (similarity(name), name)).max_by(|a, b| a.0.total_cmp(&b.0));
    match closest {
        Some((score, name)) if score >= 0.55 => format!("did you mean `{name}`?"),
        _ => format!("use one of: {}", names.join(", ")),
    }
}

/// A key of an app's table, and what is wrong with it.
pub type InvalidKey = (&'static str, String);
