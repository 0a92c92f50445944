//! Parses a module, and says what each of its items defines and which lines it stands on.

use super::names::{self, Name};
use super::parts::{self, Part, lines_of};
use std::ops::Range;
use std::sync::OnceLock;
use syn::parse::ParseStream;
use syn::{ImplItem, TraitItem, UseTree};

/// A module of the engine. Parsing takes most of the time, so it is done once and only if needed.
#[derive(Debug)]
pub struct Source {
    /// The name by which other modules know it.
    pub name: &'static str,
    /// Its text.
    pub text: &'static str,
    /// The words in the headings of its `impl` blocks, which can be needed without being named.
    pub(super) impl_words: Vec<&'static str>,
    outline: OnceLock<Outline>,
}

impl Source {
    /// A module that is not yet parsed.
    pub fn new(name: &'static str, text: &'static str) -> Self {
        let headings = text.split("\nimpl").skip(1).filter_map(|rest| rest.split("{\n").next());
        Source { name, text, impl_words: headings.flat_map(names::words).collect(), outline: OnceLock::new() }
    }

    pub(super) fn outline(&self) -> &Outline {
        self.outline.get_or_init(|| Outline::parse(self.text).expect("our own source is valid"))
    }
}

/// A parsed module.
#[derive(Debug)]
pub struct Outline {
    pub items: Vec<Item>,
    pub parts: Vec<Part>,
    /// The names in each line.
    pub names: Vec<Vec<Name>>,
}

impl Outline {
    fn parse(text: &str) -> syn::Result<Self> {
        let tokens: proc_macro2::TokenStream = text.parse()?;
        let mut names: Vec<Vec<Name>> = text.lines().map(|_| Vec::new()).collect();
        names::scan(tokens.clone(), &mut |name, span| names[span.start().line - 1].push(name));
        let file: syn::File = syn::parse2(tokens)?;
        Ok(Outline { items: file.items.iter().map(item).collect(), parts: parts::find(&file), names })
    }
}

/// An item of a module, or a member of one.
#[derive(Debug)]
pub struct Item {
    pub kind: Kind,
    /// Its lines, with its attributes and doc comments. An import has none of its own.
    pub lines: Range<usize>,
    pub members: Vec<Item>,
}

/// What an item is.
#[derive(Debug)]
pub enum Kind {
    /// A function, a constant, a type alias, a macro or an inline module.
    Named(String),
    /// A struct or an enum.
    Type(String),
    Trait(String),
    /// An `impl` block. A type such as a slice or a tuple has an empty path.
    Impl {
        of_trait: Option<Vec<String>>,
        self_type: Vec<String>,
    },
    /// A method or an associated constant.
    Member {
        name: String,
        is_private: bool,
    },
    /// The call of a macro around some methods, which are its members.
    Methods,
    /// A `use` whose members are its imports. `list` has the lines of its braces, if it has any.
    Use {
        list: Option<Range<usize>>,
    },
    /// One name that a `use` brings into scope, with its text in the braces.
    Import {
        name: String,
        path: Vec<String>,
        text: String,
    },
    /// An associated type, `extern crate`, `const _`, or a `use` with a glob or with nested braces.
    Unnamed,
}

fn item(item: &syn::Item) -> Item {
    let mut members = Vec::new();
    let kind = match item {
        syn::Item::Impl(block) => {
            members.extend(block.items.iter().map(impl_member));
            let of_trait = block.trait_.as_ref().map(|of_trait| segments(&of_trait.0));
            Kind::Impl { of_trait, self_type: type_path(&block.self_ty) }
        }
        syn::Item::Trait(definition) => {
            members.extend(definition.items.iter().map(trait_member));
            Kind::Trait(definition.ident.to_string())
        }
        syn::Item::Use(import) => imports(&import.tree, &mut members).unwrap_or(Kind::Unnamed),
        syn::Item::Struct(syn::ItemStruct { ident, .. }) | syn::Item::Enum(syn::ItemEnum { ident, .. }) => {
            Kind::Type(ident.to_string())
        }
        syn::Item::Fn(syn::ItemFn { sig: syn::Signature { ident, .. }, .. })
        | syn::Item::Const(syn::ItemConst { ident, .. })
        | syn::Item::Static(syn::ItemStatic { ident, .. })
        | syn::Item::Type(syn::ItemType { ident, .. })
        | syn::Item::Mod(syn::ItemMod { ident, .. })
        | syn::Item::Macro(syn::ItemMacro { ident: Some(ident), .. })
            if ident != "_" =>
        {
            Kind::Named(ident.to_string())
        }
        _ => Kind::Unnamed,
    };
    Item { kind, lines: lines_of(item), members }
}

fn impl_member(item: &ImplItem) -> Item {
    let methods = |input: ParseStream| std::iter::from_fn(|| (!input.is_empty()).then(|| input.parse())).collect();
    let mut members = Vec::new();
    let kind = match item {
        ImplItem::Fn(syn::ImplItemFn { vis, sig: syn::Signature { ident, .. }, .. })
        | ImplItem::Const(syn::ImplItemConst { vis, ident, .. }) => {
            Kind::Member { name: ident.to_string(), is_private: matches!(vis, syn::Visibility::Inherited) }
        }
        ImplItem::Macro(call) => call.mac.parse_body_with(methods).map_or(Kind::Unnamed, |methods: Vec<ImplItem>| {
            members.extend(methods.iter().map(impl_member));
            Kind::Methods
        }),
        _ => Kind::Unnamed,
    };
    Item { kind, lines: lines_of(item), members }
}

fn trait_member(item: &TraitItem) -> Item {
    let kind = match item {
        TraitItem::Fn(syn::TraitItemFn { sig: syn::Signature { ident, .. }, .. })
        | TraitItem::Const(syn::TraitItemConst { ident, .. }) => {
            Kind::Member { name: ident.to_string(), is_private: false }
        }
        _ => Kind::Unnamed,
    };
    Item { kind, lines: lines_of(item), members: Vec::new() }
}

/// Reads a `use` that is a path with at most one list of plain names at its end.
fn imports(mut tree: &UseTree, members: &mut Vec<Item>) -> Option<Kind> {
    let mut prefix = Vec::new();
    while let UseTree::Path(step) = tree {
        prefix.push(step.ident.to_string());
        tree = &step.tree;
    }
    let import = |leaf: &UseTree| {
        let (last, alias) = match leaf {
            UseTree::Name(import) => (import.ident.to_string(), None),
            UseTree::Rename(import) => (import.ident.to_string(), Some(import.rename.to_string())),
            _ => return None,
        };
        let text = alias.as_ref().map_or(last.clone(), |alias| format!("{last} as {alias}"));
        let path: Vec<String> = prefix.iter().cloned().chain((last != "self").then_some(last)).collect();
        let kind = Kind::Import { name: alias.or(path.last().cloned())?, path, text };
        Some(Item { kind, lines: 0..0, members: Vec::new() })
    };
    let list = if let UseTree::Group(list) = tree { Some(list) } else { None };
    *members =
        list.map_or(vec![tree], |list| list.items.iter().collect()).into_iter().map(import).collect::<Option<_>>()?;
    Some(Kind::Use { list: list.map(|list| lines_of(list)) })
}

fn type_path(of_type: &syn::Type) -> Vec<String> {
    match of_type {
        syn::Type::Path(path) if path.qself.is_none() => segments(&path.path),
        syn::Type::Reference(reference) => type_path(&reference.elem),
        _ => Vec::new(),
    }
}

fn segments(path: &syn::Path) -> Vec<String> {
    path.segments.iter().map(|segment| segment.ident.to_string()).collect()
}
