//! Every settings example in the docs loads.

use std::path::Path;

use braid::config::{Config, EXAMPLE_PROVIDERS, EXAMPLE_SETTINGS, Sources};

use crate::harness::*;

#[track_caller]
fn assert_loads(name: &str, text: &str) {
    let folder = Folder::new();
    folder.write("braid.toml", "");
    folder.write(name, text);
    folder.write("AuthKey.p8", p8());
    let variables = text.split("${").skip(1).map(|rest| rest.split('}').next().unwrap());
    let env = variables
        .chain(["BRAID_SECRET"])
        .map(|name| (name, "0123456789abcdef0123456789abcdef"))
        .collect();
    if let Err(error) = Config::load(&Sources {
        config: Some(folder.path().join("braid.toml")),
        providers: None,
        env,
    }) {
        panic!("{error}\n{text}");
    }
}

/// Each TOML block starts with a comment that names its file.
#[test]
fn the_manuals_examples_load() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut blocks = 0;
    for page in files_under(&root.join("docs")).into_iter().chain([root.join("README.md")]) {
        let text = std::fs::read_to_string(&page).unwrap_or_default();
        for block in text.split("```toml\n").skip(1).map(|rest| rest.split("```").next().unwrap()) {
            let name = block.lines().next().unwrap().trim_start_matches("# ");
            assert!(
                ["braid.toml", "providers.toml"].contains(&name),
                "{}: {block}",
                page.display()
            );
            assert_loads(name, block);
            blocks += 1;
        }
    }
    assert!(blocks > 5);
}

#[test]
fn the_commented_lines_that_init_writes_load() {
    for (name, text) in [("braid.toml", EXAMPLE_SETTINGS), ("providers.toml", EXAMPLE_PROVIDERS)] {
        let is_setting = |line: &&str| line.starts_with('[') || line.contains(" = ");
        let lines: Vec<&str> = text
            .lines()
            .map(|line| line.strip_prefix("# ").filter(is_setting).unwrap_or(line))
            .collect();
        assert_loads(name, &lines.join("\n"));
    }
}

#[test]
fn each_threat_names_a_test_that_exists() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let read = |path: String| std::fs::read_to_string(root.join(path));
    let page = read("docs/threats.md".into()).unwrap();
    let named: Vec<_> = page.split('`').filter_map(|code| code.split_once("::")).collect();
    assert!(named.len() > 20);
    for (module, test) in named {
        let source = read(format!("tests/{module}.rs")).or(read(format!("tests/{module}/mod.rs")));
        assert!(source.unwrap().contains(&format!("fn {test}()")), "{module}::{test}");
    }
}
