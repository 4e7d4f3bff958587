//! Imports point down only. `docs/architecture.md` draws the layers.

use std::path::Path;

use crate::harness::files_under;

const LAYERS: [&[&str]; 8] = [
    &["cli"],
    &["web", "jobs", "sandbox"],
    &["flow"],
    &["upstream", "store", "notify", "import"],
    &["crypto", "render"],
    &["config"],
    &["domain"],
    &["support"],
];

/// Crates that only one part may name.
const OWNERS: [(&str, &[&str]); 12] = [
    ("prometheus_client", &["web/"]),
    ("lettre", &["notify/"]),
    ("rusqlite", &["import/"]),
    ("argon2", &["crypto/"]),
    ("totp_rs", &["crypto/"]),
    ("webauthn_rs", &["crypto/"]),
    ("rocket", &["web/", "sandbox/"]),
    ("sea_orm", &["store/sql/"]),
    ("braid_entity", &["store/sql/"]),
    ("redis", &["store/state/"]),
    ("oauth2", &["upstream/"]),
    ("tera", &["render/"]),
];

/// Each source file's path below `src`, with its text.
fn sources() -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let rust =
        files_under(&root).into_iter().filter(|path| path.extension().is_some_and(|e| e == "rs"));
    let name = |path: &Path| path.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/");
    rust.map(|path| (name(&path), std::fs::read_to_string(path).unwrap()))
        .filter(|(name, _)| name.contains('/'))
        .collect()
}

fn names_after<'a>(text: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(prefix)
        .skip(1)
        .map(|rest| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap())
}

fn depth(layers: &[&[&str]], name: &str) -> usize {
    layers
        .iter()
        .position(|layer| layer.contains(&name))
        .unwrap_or_else(|| panic!("{name:?} is in no layer"))
}

#[test]
fn imports_point_down() {
    for (file, text) in sources() {
        let from = file.split('/').next().unwrap();
        assert!(from != "web" || !text.contains(".store."), "{file} reaches the store");
        for to in names_after(&text, "crate::").filter(|to| *to != from) {
            assert!(depth(&LAYERS, from) < depth(&LAYERS, to), "{file} imports {to}");
            assert!(
                ![("web", "store"), ("sandbox", "upstream")].contains(&(from, to)),
                "{file} imports {to}"
            );
        }
    }
}

#[test]
fn frameworks_stay_in_their_layer() {
    for (file, text) in sources() {
        for (name, owners) in OWNERS {
            let is_owner = owners.iter().any(|owner| file.starts_with(owner));
            assert!(is_owner || !text.contains(&format!("{name}::")), "{file} names {name}");
        }
    }
}
