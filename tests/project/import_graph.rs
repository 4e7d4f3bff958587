//! Which file of `src` imports which, with re-exports followed to the file that defines each item.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::Visit;

use crate::harness::files_under;

/// A module's path below the crate root.
pub type Module = Vec<String>;

pub struct SourceFile {
    /// Below `src`.
    pub path: String,
    pub text: String,
    pub syntax: syn::File,
}

pub fn source_files() -> Vec<SourceFile> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut files = Vec::new();
    for file in files_under(&root) {
        let path = file.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/");
        if path.contains('/') && path.ends_with(".rs") {
            let text = std::fs::read_to_string(file).unwrap();
            files.push(SourceFile { path, syntax: syn::parse_file(&text).unwrap(), text });
        }
    }
    files
}

/// The paths that one file names.
#[derive(Default)]
struct Names {
    /// Each `use`, by the name that it binds.
    bound: BTreeMap<String, Vec<String>>,
    /// Private `use`s and the qualified paths in its code. A re-export is neither.
    used: Vec<Vec<String>>,
}

impl Names {
    fn add_use(&mut self, tree: &syn::UseTree, mut path: Vec<String>, is_reexport: bool) {
        let (last, name) = match tree {
            syn::UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.add_use(&step.tree, path, is_reexport);
            }
            syn::UseTree::Group(group) => {
                return group
                    .items
                    .iter()
                    .for_each(|item| self.add_use(item, path.clone(), is_reexport));
            }
            syn::UseTree::Name(item) => (item.ident.to_string(), None),
            syn::UseTree::Rename(item) => (item.ident.to_string(), Some(item.rename.to_string())),
            syn::UseTree::Glob(_) => ("*".to_owned(), None),
        };
        path.extend(Some(last).filter(|last| last != "self"));
        self.bound.insert(name.unwrap_or_else(|| path.last().unwrap().clone()), path.clone());
        if !is_reexport {
            self.used.push(path);
        }
    }
}

impl Visit<'_> for Names {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_use(&item.tree, Vec::new(), !matches!(item.vis, syn::Visibility::Inherited));
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.used.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        syn::visit::visit_path(self, path);
    }
}

/// The module that defines what `path` names in `module`. `None` for a path that names a module.
fn definer(all: &BTreeMap<Module, Names>, module: &[String], path: &[String]) -> Option<Module> {
    let (first, rest) = path.split_first()?;
    let child = [module, std::slice::from_ref(first)].concat();
    let bound = all.get(module).and_then(|names| names.bound.get(first));
    match (first.as_str(), bound) {
        ("crate", _) => definer(all, &[], rest),
        ("self", _) => definer(all, module, rest),
        ("super", _) => definer(all, module.split_last()?.1, rest),
        // A function may be re-exported under the name of its file.
        _ if all.contains_key(&child) && (bound.is_none() || !rest.is_empty()) => {
            definer(all, &child, rest)
        }
        (_, Some(target)) if target[0] != *first => definer(all, module, &[target, rest].concat()),
        _ => Some(module.to_vec()),
    }
}

pub fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let mut all = BTreeMap::<Module, Names>::new();
    for file in source_files() {
        let module = file.path.trim_end_matches(".rs").trim_end_matches("/mod");
        all.entry(module.split('/').map(String::from).collect())
            .or_default()
            .visit_file(&file.syntax);
    }
    let imports_of = |(module, names): (&Module, &Names)| {
        let definers = names.used.iter().filter_map(|path| definer(&all, module, path));
        (module.clone(), definers.filter(|definer| definer != module).collect())
    };
    all.iter().map(imports_of).collect()
}
