//! Reloads `providers.toml` when it changes. Changes are detected by comparing the file's text, so it
//! does not matter whether the file was edited in place, or replaced by a rename or a symbolic link.

use std::sync::{Mutex, PoisonError};

use crate::config::ProviderFile;
use crate::config::provider::ProviderList;
use crate::upstream::ProviderRegistry;

/// The file's text, or the reason why it cannot be read.
type FileText = Result<String, String>;

pub struct Reloader {
    file: ProviderFile,
    providers: ProviderRegistry,
    /// The text that was last applied, and the text that the previous poll read.
    seen: Mutex<(FileText, FileText)>,
}

fn file_text(file: &ProviderFile) -> FileText {
    file.text()
        .map_err(|error| error.to_string())?
        .ok_or_else(|| format!("{} is gone", file.path.display()))
}

impl Reloader {
    pub fn new(file: ProviderFile, providers: ProviderRegistry) -> Self {
        let initial_text =
            file.initial_text.clone().ok_or_else(|| format!("{} is gone", file.path.display()));
        Self { seen: Mutex::new((initial_text.clone(), initial_text)), file, providers }
    }

    /// Applies a change once two polls in a row read the same text, so that a half-saved file is not loaded.
    pub fn poll(&self) {
        let now = file_text(&self.file);
        let mut seen = self.seen.lock().unwrap_or_else(PoisonError::into_inner);
        if now == seen.1 && now != seen.0 {
            self.apply(&now);
            seen.0 = now.clone();
        }
        seen.1 = now;
    }

    /// Reloads the file even if it has not changed, so that the files that it refers to are read again too.
    pub fn reload(&self) {
        let mut seen = self.seen.lock().unwrap_or_else(PoisonError::into_inner);
        seen.0 = file_text(&self.file);
        // A file that never existed is not an error, because all providers may be set in the environment.
        let has_no_file = self.file.initial_text.is_none() && !self.file.path.exists();
        self.apply(&if has_no_file { Ok(String::new()) } else { seen.0.clone() });
    }

    fn apply(&self, file_text: &FileText) {
        match file_text
            .clone()
            .and_then(|text| self.file.parse(&text).map_err(|error| error.to_string()))
        {
            Ok(ProviderList { usable: settings, left_out, restricts_entry }) => {
                self.providers.replace(&settings, restricts_entry);
                left_out.iter().for_each(|provider| tracing::warn!("{provider}"));
                let ids: Vec<&str> = settings.iter().map(|provider| provider.id.as_str()).collect();
                tracing::info!(providers = ids.join(" "), "reloaded the providers");
            }
            Err(cause) => tracing::error!("the running providers are kept: {cause}"),
        }
    }
}
