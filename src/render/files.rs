//! The files of a templates folder, by their path in it.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Context;
use rust_embed::Embed;

pub const TEMPLATE_EXTENSIONS: [&str; 2] = [".html", ".txt"];

#[derive(Embed)]
#[folder = "templates"]
struct Embedded;

pub struct Files(BTreeMap<String, Vec<u8>>);

/// The built-in files, apart from the sandbox's, which is for tests and has no branding.
pub fn overridable_files() -> impl Iterator<Item = (String, Vec<u8>)> {
    Files::builtin().0.into_iter().filter(|(name, _)| !name.starts_with("sandbox/"))
}

impl Files {
    pub fn builtin() -> Self {
        Self(
            Embedded::iter()
                .filter_map(|name| {
                    Some((name.to_string(), Embedded::get(&name)?.data.into_owned()))
                })
                .collect(),
        )
    }

    /// Skips hidden files, since editors and Kubernetes put their own in the folder.
    pub fn from_folder(folder: Option<&Path>) -> anyhow::Result<Self> {
        let mut files = BTreeMap::new();
        let Some(folder) = folder else { return Ok(Self(files)) };
        let is_visible =
            |entry: &walkdir::DirEntry| !entry.file_name().to_string_lossy().starts_with('.');
        for entry in walkdir::WalkDir::new(folder)
            .min_depth(1)
            .follow_links(true)
            .into_iter()
            .filter_entry(is_visible)
        {
            let path = entry?.into_path();
            if path.is_file() {
                let name = path.strip_prefix(folder)?.to_string_lossy().replace('\\', "/");
                files.insert(
                    name,
                    std::fs::read(&path)
                        .with_context(|| format!("cannot read {}", path.display()))?,
                );
            }
        }
        Ok(Self(files))
    }

    /// The files with one of these extensions, apart from assets, as `(name, text)`.
    pub fn texts(&self, extensions: &[&str]) -> anyhow::Result<Vec<(String, String)>> {
        let is_wanted = |name: &str| {
            !name.starts_with("assets/")
                && extensions.iter().any(|extension| name.ends_with(extension))
        };
        let decode = |(name, bytes): (&String, &Vec<u8>)| {
            let (text, _, malformed) = encoding_rs::UTF_8.decode(bytes);
            anyhow::ensure!(!malformed, "{name} is not UTF-8 text; save it as UTF-8");
            Ok((name.clone(), text.into_owned()))
        };
        self.0.iter().filter(|(name, _)| is_wanted(name)).map(decode).collect()
    }

    pub fn into_assets(self) -> impl Iterator<Item = (String, Vec<u8>)> {
        self.0
            .into_iter()
            .filter_map(|(name, bytes)| Some((name.strip_prefix("assets/")?.to_owned(), bytes)))
    }
}
