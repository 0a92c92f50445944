//! Checks that no modules of any package import from each other in a circle.
//!
//! A module imports from another if it names an item that the other defines, in a `use` or in any other path.
//! Re-exports are followed to the definition. A `mod` declaration is no import, and test code is left out.

use proc_macro2::{Spacing, TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};
use syn::visit::{self, Visit};
use syn::{Attribute, Item, UseTree};

/// A path such as `crate::grep::sink`, one segment after another.
type Segments = Vec<String>;

/// The names that one module defines, imports and mentions.
#[derive(Default)]
struct Module {
    defined: BTreeSet<String>,
    /// The path behind each name that a `use` brings in. `#[cfg]` can give one name several.
    imported: BTreeMap<String, Vec<Segments>>,
    globs: Vec<Segments>,
    mentioned: BTreeSet<Segments>,
}

fn is_for_tests(attributes: &[Attribute]) -> bool {
    let conditions = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
    conditions
        .filter_map(|attribute| Some(attribute.meta.require_list().ok()?.tokens.to_string().replace(' ', "")))
        .any(|condition| condition == "test" || condition.starts_with("all(test,"))
}

/// The attributes of an item, and the name that it defines.
struct Header<'a> {
    attributes: &'a [Attribute],
    name: Option<&'a syn::Ident>,
}

fn header(item: &Item) -> Header<'_> {
    let (attributes, name): (&[Attribute], _) = match item {
        Item::Const(item) => (&item.attrs, Some(&item.ident)),
        Item::Enum(item) => (&item.attrs, Some(&item.ident)),
        Item::Fn(item) => (&item.attrs, Some(&item.sig.ident)),
        Item::Macro(item) => (&item.attrs, item.ident.as_ref()),
        Item::Static(item) => (&item.attrs, Some(&item.ident)),
        Item::Struct(item) => (&item.attrs, Some(&item.ident)),
        Item::Trait(item) => (&item.attrs, Some(&item.ident)),
        Item::Type(item) => (&item.attrs, Some(&item.ident)),
        Item::Union(item) => (&item.attrs, Some(&item.ident)),
        Item::Impl(item) => (&item.attrs, None),
        Item::Mod(item) => (&item.attrs, None),
        Item::Use(item) => (&item.attrs, None),
        _ => (&[], None),
    };
    Header { attributes, name }
}

impl Module {
    fn add_use(&mut self, prefix: &[String], tree: &UseTree) {
        let extended = |name: &syn::Ident| {
            prefix.iter().cloned().chain((name != "self").then(|| name.to_string())).collect::<Segments>()
        };
        let (path, alias) = match tree {
            UseTree::Path(path) => return self.add_use(&extended(&path.ident), &path.tree),
            UseTree::Group(group) => return group.items.iter().for_each(|tree| self.add_use(prefix, tree)),
            UseTree::Glob(_) => {
                self.mentioned.insert(prefix.to_vec());
                return self.globs.push(prefix.to_vec());
            }
            UseTree::Name(name) => (extended(&name.ident), None),
            UseTree::Rename(rename) => (extended(&rename.ident), Some(rename.rename.to_string())),
        };
        let name = alias.or(path.last().cloned()).unwrap_or_default();
        self.mentioned.insert(path.clone());
        self.imported.entry(name).or_default().push(path);
    }

    /// Finds the paths among the arguments of a macro, which have no grammar that `syn` could know.
    fn add_tokens(&mut self, tokens: TokenStream) {
        let mut path = Segments::new();
        let mut continues = false;
        for token in tokens {
            match token {
                TokenTree::Punct(colon) if colon.as_char() == ':' => continues |= colon.spacing() == Spacing::Joint,
                TokenTree::Ident(name) => {
                    if !std::mem::take(&mut continues) {
                        self.mentioned.insert(std::mem::take(&mut path));
                    }
                    path.push(name.to_string());
                }
                TokenTree::Group(group) => self.add_tokens(group.stream()),
                _ => continues = false,
            }
        }
        self.mentioned.insert(path);
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        match item {
            _ if is_for_tests(header(item).attributes) => {}
            Item::Use(item) => self.add_use(&[], &item.tree),
            _ => visit::visit_item(self, item),
        }
    }

    fn visit_impl_item_fn(&mut self, method: &syn::ImplItemFn) {
        if !is_for_tests(&method.attrs) {
            visit::visit_impl_item_fn(self, method);
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.mentioned.insert(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        // The paths inside `quote!` belong to the code that is generated.
        if !call.path.segments.last().is_some_and(|name| name.ident.to_string().contains("quote")) {
            self.add_tokens(call.tokens.clone());
        }
    }
}

/// What a path leads to within its crate.
enum Target {
    Module(Segments),
    ItemOf(Segments),
}

/// For each module, the modules that it imports from, each with one of the paths that do so.
type Imports = BTreeMap<Segments, BTreeMap<Segments, String>>;

/// The modules of one crate, by their paths from `crate`.
struct Crate<'a> {
    read: &'a dyn Fn(&Path) -> Option<String>,
    modules: BTreeMap<Segments, Module>,
}

impl<'a> Crate<'a> {
    fn new(root: &Path, read: &'a dyn Fn(&Path) -> Option<String>) -> Self {
        let mut this = Crate { read, modules: BTreeMap::new() };
        this.add_file(&["crate".to_owned()], root, root.parent().unwrap());
        this
    }

    /// Adds the module `name`, whose child modules have their files in `folder`.
    fn add_file(&mut self, name: &[String], file: &Path, folder: &Path) {
        let source = (self.read)(file).unwrap_or_else(|| panic!("cannot read {}", file.display()));
        let parsed = syn::parse_file(&source).unwrap_or_else(|error| panic!("{}: {error}", file.display()));
        self.add_items(name, &parsed.items, file, folder);
    }

    fn add_items(&mut self, name: &[String], items: &[Item], file: &Path, folder: &Path) {
        self.modules.entry(name.to_vec()).or_default();
        for item in items.iter().filter(|item| !is_for_tests(header(item).attributes)) {
            let Item::Mod(child) = item else {
                let module = self.modules.get_mut(name).unwrap();
                module.defined.extend(header(item).name.map(ToString::to_string));
                module.visit_item(item);
                continue;
            };
            let child_name = [name, &[child.ident.to_string()]].concat();
            let child_folder = folder.join(child.ident.to_string());
            if let Some((_, items)) = &child.content {
                self.add_items(&child_name, items, file, &child_folder);
            } else if let Some(path) = path_attribute(&child.attrs) {
                let child_file = file.with_file_name(path);
                self.add_file(&child_name, &child_file, child_file.parent().unwrap());
            } else {
                let flat = Some(child_folder.with_extension("rs")).filter(|flat| (self.read)(flat).is_some());
                self.add_file(&child_name, &flat.unwrap_or(child_folder.join("mod.rs")), &child_folder);
            }
        }
    }

    /// Follows `path` from the module `from`. A path into another crate leads nowhere.
    /// `open` holds the look-ups that are under way, so that globs which import each other come to an end.
    fn resolve(&self, from: &[String], path: &[String], open: &mut Vec<Segments>) -> Vec<Target> {
        let Some((first, rest)) = path.split_first() else { return vec![Target::Module(from.to_vec())] };
        let found = match first.as_str() {
            "crate" => vec![Target::Module(from[..1].to_vec())],
            "self" => vec![Target::Module(from.to_vec())],
            "super" if from.len() > 1 => vec![Target::Module(from[..from.len() - 1].to_vec())],
            _ => self.look_up(from, first, open),
        };
        // A module and a function may share a name. Only the module can have more segments after it.
        let is_module = found.iter().any(|target| matches!(target, Target::Module(_)));
        let mut targets = Vec::new();
        for target in found {
            match target {
                Target::Module(module) => targets.extend(self.resolve(&module, rest, open)),
                item if rest.is_empty() || !is_module => targets.push(item),
                Target::ItemOf(_) => {}
            }
        }
        targets
    }

    fn look_up(&self, from: &[String], name: &String, open: &mut Vec<Segments>) -> Vec<Target> {
        let module = &self.modules[from];
        let full_name = [from, std::slice::from_ref(name)].concat();
        let mut found = Vec::new();
        found.extend(self.modules.contains_key(&full_name).then(|| Target::Module(full_name.clone())));
        found.extend(module.defined.contains(name).then(|| Target::ItemOf(from.to_vec())));
        if open.contains(&full_name) {
            return found;
        }
        open.push(full_name);
        if let Some(paths) = module.imported.get(name) {
            paths.iter().for_each(|path| found.extend(self.resolve(from, path, open)));
        } else if found.is_empty() {
            for glob in &module.globs {
                for target in self.resolve(from, glob, open) {
                    if let Target::Module(source) = target {
                        found.extend(self.look_up(&source, name, open));
                    }
                }
            }
        }
        open.pop();
        found
    }

    fn imports(&self) -> Imports {
        let mut imports = Imports::new();
        for (name, module) in &self.modules {
            let sources = imports.entry(name.clone()).or_default();
            for path in &module.mentioned {
                for target in self.resolve(name, path, &mut Vec::new()) {
                    match target {
                        Target::ItemOf(source) if source != *name => _ = sources.insert(source, path.join("::")),
                        _ => {}
                    }
                }
            }
        }
        imports
    }
}

fn path_attribute(attributes: &[Attribute]) -> Option<String> {
    let attribute = attributes.iter().find(|attribute| attribute.path().is_ident("path"))?;
    match &attribute.meta.require_name_value().ok()?.value {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(path), .. }) => Some(path.value()),
        _ => None,
    }
}

/// A shortest chain of imports from `start` back to itself, which lists `start` at both ends.
fn shortest_circle<'a>(imports: &'a Imports, start: &'a Segments) -> Option<Vec<&'a Segments>> {
    let mut seen = BTreeSet::new();
    let mut chains = VecDeque::from([vec![start]]);
    while let Some(chain) = chains.pop_front() {
        for next in imports[chain[chain.len() - 1]].keys() {
            let longer = [&chain[..], &[next]].concat();
            if next == start {
                return Some(longer);
            }
            chains.extend(seen.insert(next).then_some(longer));
        }
    }
    None
}

/// Describes circles of the crate at `root`, enough of them that each module that lies on one is named.
fn circles(root: &Path, read: &dyn Fn(&Path) -> Option<String>) -> Vec<String> {
    let imports = Crate::new(root, read).imports();
    let mut named = BTreeSet::new();
    let mut descriptions = Vec::new();
    for module in imports.keys() {
        let Some(circle) = shortest_circle(&imports, module).filter(|_| !named.contains(module)) else { continue };
        let steps = circle.windows(2).map(|step| format!("{} uses {}", step[0].join("::"), imports[step[0]][step[1]]));
        descriptions.push(Vec::from_iter(steps).join(", "));
        named.extend(circle);
    }
    descriptions
}

/// Collects the root files of the libraries and programs of all packages in and below `folder`.
fn find_roots(folder: &Path, roots: &mut Vec<PathBuf>) {
    if folder.join("Cargo.toml").is_file() {
        roots.extend(["src/lib.rs", "src/main.rs"].map(|root| folder.join(root)).into_iter().filter(|it| it.is_file()));
    }
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name();
        if entry.file_type().unwrap().is_dir() && name != "target" && !name.to_string_lossy().starts_with('.') {
            find_roots(&entry.path(), roots);
        }
    }
}

#[test]
fn no_package_has_modules_that_import_in_a_circle() {
    // Cargo runs a test in the folder of its package, which is the top of the workspace.
    let mut roots = Vec::new();
    find_roots(Path::new("."), &mut roots);
    roots.retain(|root| !root.starts_with("./bench") && !root.starts_with("./tests"));
    assert!(roots.iter().any(|root| root.ends_with("ere-runtime/src/lib.rs")), "{roots:?}");
    let mut report = String::new();
    for root in &roots {
        for circle in circles(root, &|file| fs::read_to_string(file).ok()) {
            report += &format!("{}: {circle}\n", root.display());
        }
    }
    assert!(report.is_empty(), "these modules import in a circle:\n{report}");
}

/// The circles of a made-up crate in which `a` uses `b::B`, and `b/mod.rs` also holds `rest_of_b`.
fn circles_with(rest_of_b: &str) -> Vec<String> {
    let read = |file: &Path| match file.to_str()?.replace('\\', "/").as_str() {
        "src/lib.rs" => Some("mod a; mod b; pub use a::A as Renamed;".to_owned()),
        "src/a.rs" => Some("use crate::b::B; pub struct A(B); pub fn f() {}".to_owned()),
        "src/b/mod.rs" => Some(format!("pub struct B; mod child; {rest_of_b}")),
        "src/b/child.rs" => Some("pub struct Child(super::B);".to_owned()),
        _ => None,
    };
    circles(Path::new("src/lib.rs"), &read)
}

#[test]
fn a_circle_is_found_however_its_import_is_spelled() {
    let cases = [
        ("use crate::a::A;", "crate::a::A"),
        ("use crate::Renamed;", "crate::Renamed"),
        ("use super::a::{self}; fn g() { a::f() }", "a::f"),
        ("use crate::a::*; fn g() { f() }", "f"),
        ("fn g() { println!(\"{:?}\", super::a::f()) }", "super::a::f"),
    ];
    for (source, path) in cases {
        assert_eq!(circles_with(source), [format!("crate::a uses crate::b::B, crate::b uses {path}")]);
    }
    assert_eq!(circles_with("use child::Child;"), ["crate::b uses child::Child, crate::b::child uses super::B"]);
}

#[test]
fn declarations_tests_and_other_crates_make_no_circle() {
    for source in ["", "#[cfg(test)] use crate::a::A;", "#[cfg(test)] mod tests { use crate::a::A; }", "use std::a::A;"]
    {
        assert!(circles_with(source).is_empty(), "{source}");
    }
}
