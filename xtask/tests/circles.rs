//! No modules of a crate import each other in a circle, be they files or whole folders.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{Attribute, Item, ItemMod, ItemUse, UseTree, Visibility};

/// The segments of a path. The crate's root has none.
type Name = Vec<String>;
type Graph = BTreeMap<Name, BTreeSet<Name>>;

/// What one file says of other items. Its unit tests are left out.
#[derive(Default)]
struct Module {
    /// What each `use` stands for, by the name that it binds.
    imports: BTreeMap<String, Name>,
    /// The paths that it depends on. A re-export is none, until the module itself uses the name.
    paths: Vec<Name>,
    /// How many inline modules the visit is inside of.
    depth: usize,
}

impl Module {
    fn import(&mut self, mut path: Name, tree: &UseTree, is_export: bool) {
        let (ident, name) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.import(path, &step.tree, is_export);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|it| self.import(path.clone(), it, is_export));
            }
            UseTree::Glob(_) => {
                // Names are not followed through a glob, so it always counts.
                return self.paths.push(self.relative_to_file(path));
            }
            UseTree::Name(it) => (&it.ident, None),
            UseTree::Rename(it) => (&it.ident, Some(it.rename.to_string())),
        };
        path.extend((ident != "self").then(|| ident.to_string()));
        let name = name.or(path.last().cloned()).unwrap_or_default();
        let path = self.relative_to_file(path);
        self.paths.extend((!is_export).then(|| path.clone()));
        self.imports.insert(name, path);
    }

    fn relative_to_file(&self, path: Name) -> Name {
        let within = path.iter().take(self.depth).take_while(|step| *step == "super").count();
        path[within..].to_vec()
    }

    /// A macro's arguments have no syntax tree, so any run of names joined by `::` is a path.
    fn scan(&mut self, tokens: &str) {
        let code: String = tokens.replace("\\\\", "").replace("\\\"", "");
        let code = code.split('"').step_by(2).collect::<Vec<_>>().join(" ");
        let code = code.replace(" ::", "::").replace(":: ", "::");
        let runs = code.split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':');
        for run in runs.filter(|run| run.contains("::")) {
            self.paths.push(self.relative_to_file(run.split("::").map(str::to_owned).collect()));
        }
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.import(Vec::new(), &item.tree, !matches!(item.vis, Visibility::Inherited));
    }

    fn visit_item_mod(&mut self, item: &ItemMod) {
        if !is_for_tests(&item.attrs) {
            self.depth += 1;
            visit::visit_item_mod(self, item);
            self.depth -= 1;
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let name: Name = path.segments.iter().map(|step| step.ident.to_string()).collect();
        // A lone name is a variable or an import, even if a module is called the same.
        let name = if name.len() == 1 { vec![IMPORTED.to_owned(), name[0].clone()] } else { name };
        self.paths.push(self.relative_to_file(name));
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.scan(&call.tokens.to_string());
    }

    fn visit_visibility(&mut self, _: &Visibility) {}
}

/// A first segment which says that the next one can only be an imported name.
const IMPORTED: &str = "{imported}";

fn is_for_tests(attributes: &[Attribute]) -> bool {
    let mut lists = attributes.iter().filter_map(|it| it.meta.require_list().ok());
    lists.any(|list| list.path.is_ident("cfg") && list.tokens.to_string() == "test")
}

struct Crate(BTreeMap<Name, Module>);

impl Crate {
    /// Reads the root and the modules below it, with `source` giving the text of each.
    fn read(source: impl Fn(&[String]) -> String) -> Self {
        let (mut modules, mut unread) = (BTreeMap::new(), vec![Name::new()]);
        while let Some(name) = unread.pop() {
            let file = syn::parse_file(&source(&name)).unwrap();
            unread.extend(file.items.iter().filter_map(|item| match item {
                Item::Mod(it) if it.content.is_none() && !is_for_tests(&it.attrs) => {
                    Some([&name[..], &[it.ident.to_string()]].concat())
                }
                _ => None,
            }));
            let mut module = Module::default();
            module.visit_file(&file);
            modules.insert(name, module);
        }
        Self(modules)
    }

    /// The module that defines what `path` means in the module `at`, unless another crate does.
    fn resolve(&self, at: &[String], path: &[String], hops: usize) -> Option<Name> {
        let Some((first, rest)) = path.split_first() else { return Some(at.to_vec()) };
        let (child, module) = ([at, &path[..1]].concat(), &self.0[at]);
        let imported = |name: &String, rest: &[String]| {
            // `use time::time` names itself.
            self.resolve(at, &[module.imports.get(name)?, rest].concat(), hops.checked_sub(1)?)
        };
        match first.as_str() {
            "crate" => self.resolve(&[], rest, hops),
            "self" => self.resolve(at, rest, hops),
            "super" => self.resolve(at.split_last()?.1, rest, hops),
            IMPORTED => imported(&rest[0], &[]),
            _ if self.0.contains_key(&child) => self.resolve(&child, rest, hops),
            _ if module.imports.contains_key(first) => imported(first, rest),
            _ => Some(at.to_vec()),
        }
    }

    fn graph(&self) -> Graph {
        let edges = |(name, module): (&Name, &Module)| {
            let heads = module.paths.iter().filter_map(|path| self.resolve(name, path, 16));
            (name.clone(), heads.collect())
        };
        self.0.iter().map(edges).collect()
    }

    /// The imports that lie on a circle: among files, and among the folders of each depth.
    fn circles(&self) -> BTreeSet<String> {
        let (files, mut found) = (self.graph(), BTreeSet::new());
        let shown = |name: &Name| [&["crate".to_owned()], &name[..]].concat().join("::");
        for depth in 1..=files.keys().map(Vec::len).max().unwrap_or(0) {
            let folder = |name: &Name| name[..depth.min(name.len())].to_vec();
            let mut graph = Graph::new();
            for (tail, heads) in &files {
                graph.entry(folder(tail)).or_default().extend(heads.iter().map(folder));
            }
            for (tail, heads) in &graph {
                let back = heads.iter().filter(|&head| head != tail && reaches(&graph, head, tail));
                found.extend(back.map(|head| format!("{} -> {}", shown(tail), shown(head))));
            }
        }
        found
    }
}

fn reaches(graph: &Graph, from: &Name, to: &Name) -> bool {
    let (mut seen, mut open) = (BTreeSet::new(), vec![from]);
    while let Some(name) = open.pop() {
        open.extend(graph[name].iter().filter(|&head| seen.insert(head)));
    }
    seen.contains(to)
}

#[test]
fn no_crate_has_a_circle() {
    let crates = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates")).unwrap();
    let mut found = Vec::new();
    for entry in crates.map(Result::unwrap) {
        let source = |name: &[String]| {
            let path = entry.path().join("src").join(name.join("/"));
            let [folder, library, binary] = ["mod.rs", "lib.rs", "main.rs"].map(|it| path.join(it));
            let files = [path.with_extension("rs"), folder, library, binary];
            files
                .iter()
                .find_map(|file| fs::read_to_string(file).ok())
                .expect("a module has a file")
        };
        let circles = Crate::read(source).circles();
        found.extend(circles.iter().map(|edge| format!("{}: {edge}", entry.file_name().display())));
    }
    assert!(found.is_empty(), "these imports form circles:\n{}", found.join("\n"));
}

#[test]
fn a_circle_is_found_through_re_exports_macros_and_folders() {
    let circles = |b: &str, inner: &str| {
        let source = |name: &[String]| match name.join("::").as_str() {
            "" => "mod a; mod b; pub use a::A as First; pub use b::B;".to_owned(),
            "a" => "mod inner; use crate::B; pub struct A(B);".to_owned(),
            "a::inner" => inner.to_owned(),
            _ => format!("pub struct B; {b}"),
        };
        Vec::from_iter(Crate::read(source).circles())
    };
    assert!(circles("#[cfg(test)] mod tests { use crate::First; }", "use super::A;").is_empty());
    for b in [
        "use crate::First;",
        "fn new() -> super::a::A { loop {} }",
        "fn show() { println!(\"{}\", crate::First::NAME) }",
        "use crate::a::inner::Part;",
    ] {
        assert_eq!(circles(b, ""), ["crate::a -> crate::b", "crate::b -> crate::a"], "{b}");
    }
}
