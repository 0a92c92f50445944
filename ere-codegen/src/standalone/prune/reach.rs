//! Decides which items stay. The numbered rules are those of the note "What is kept".

use super::names::{self, Name, Position};
use super::outline::{Item, Kind, Source};
use super::parts::Lines;
use rustc_hash::FxHashSet;
use std::cell::OnceCell;

/// The module in which the roots stand.
const ROOT: &str = "";

/// What a file needs of the engine.
#[derive(Clone, Copy, Debug, Default)]
pub struct Needs<'a> {
    /// The code that uses the engine.
    pub roots: &'a [&'a str],
    /// The types, as `module::Type`, that keep all their public methods for the file's users.
    pub exports: &'a [&'a str],
    /// The optional parts to leave out.
    pub omit: &'a [&'a str],
}

/// What is left of each of `sources`. The text is empty for a module of which nothing is needed.
pub fn prune(sources: &[&Source], needs: Needs) -> Vec<String> {
    // If a user's code cannot be cut into tokens, no compiler gets far enough to miss an item.
    let mut root_names = Vec::new();
    for code in needs.roots.iter().chain(needs.exports) {
        names::scan(code.parse().unwrap_or_default(), &mut |name, _| root_names.push(name));
    }
    let modules: Vec<Module> =
        sources.iter().map(|&source| Module { source, omit: needs.omit, lines: OnceCell::new() }).collect();
    let mut reach = Reach { modules: &modules, exports: needs.exports, ..Reach::default() };
    root_names.iter().for_each(|name| reach.record(ROOT, name));
    loop {
        let count = reach.kept.len();
        for module in &modules {
            if reach.may_need(module.source) {
                module.items().for_each(|item| reach.visit(module, None, item));
            }
        }
        if reach.kept.len() == count {
            return modules.iter().map(|module| reach.text(module)).collect();
        }
    }
}

/// A module without the parts that a file omits.
struct Module<'a> {
    source: &'a Source,
    omit: &'a [&'a str],
    lines: OnceCell<Lines<'a>>,
}

impl<'a> Module<'a> {
    fn lines(&self) -> &Lines<'a> {
        self.lines.get_or_init(|| Lines::new(self.source.text, &self.source.outline().parts, self.omit))
    }

    fn has(&self, item: &Item) -> bool {
        item.lines.is_empty() || self.lines().has(item.lines.end - 1)
    }

    fn items(&self) -> impl Iterator<Item = &'a Item> {
        self.source.outline().items.iter().filter(|item| self.has(item))
    }

    /// The names in `item` above its members.
    fn names(&self, item: &Item) -> impl Iterator<Item = &'a Name> {
        let end = item.members.first().map_or(item.lines.end, |member| member.lines.start);
        (item.lines.start..end)
            .filter(|&line| self.lines().has(line))
            .flat_map(|line| &self.source.outline().names[line])
    }
}

/// What a name in kept code may mean.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mention<'a> {
    /// An item or an import of `module`.
    Item { module: &'a str, name: &'a str },
    /// Any item of this module.
    AnyItem(&'a str),
    /// The module `name`, at the start of a path in `module`. A variable of that name needs no import.
    Module { module: &'a str, name: &'a str },
    /// A method or an associated constant, used in `module`.
    Member { module: &'a str, name: &'a str },
    /// A method or an associated constant, used anywhere.
    AnyMember(&'a str),
    /// A function or a constant that the roots define, perhaps for one of the engine's traits.
    Definition(&'a str),
}

/// One of the engine's types or traits.
#[derive(Clone, Copy)]
struct Definition<'a> {
    module: &'a str,
    name: &'a str,
    item: &'a Item,
}

#[derive(Default)]
struct Reach<'a> {
    modules: &'a [Module<'a>],
    exports: &'a [&'a str],
    mentions: FxHashSet<Mention<'a>>,
    kept: FxHashSet<*const Item>,
    /// The names of the types and traits that stay.
    kept_types: FxHashSet<&'a str>,
    kept_modules: FxHashSet<*const Source>,
}

impl<'a> Reach<'a> {
    fn keeps(&self, item: &Item) -> bool {
        self.kept.contains(&std::ptr::from_ref(item))
    }

    fn keeps_any_of(&self, module: &Module) -> bool {
        self.kept_modules.contains(&std::ptr::from_ref(module.source))
    }

    /// Whether `source` is worth parsing.
    fn may_need(&self, source: &Source) -> bool {
        self.mentions.contains(&Mention::AnyItem(source.name))
            || source.impl_words.iter().any(|word| self.kept_types.contains(word))
    }

    /// Keeps `item` if a rule says so, and goes on with its members. `owner` is the item that it is a member of.
    fn visit(&mut self, module: &'a Module, owner: Option<&'a Item>, item: &'a Item) {
        if !self.keeps(item) {
            if !self.is_needed(module, owner, item) {
                return;
            }
            self.kept.insert(item);
            self.kept_modules.insert(module.source);
            module.names(item).for_each(|name| self.record(module.source.name, name));
            match &item.kind {
                Kind::Type(name) | Kind::Trait(name) => self.kept_types.extend([&**name]),
                Kind::Import { path, .. } => {
                    self.origin(path).into_iter().for_each(|[home, name]| self.name(home, name))
                }
                _ => {}
            }
        }
        item.members.iter().for_each(|member| self.visit(module, owner.or(Some(item)), member));
    }

    fn is_needed(&self, module: &'a Module, owner: Option<&'a Item>, item: &'a Item) -> bool {
        let here = module.source.name;
        let needs_member = || item.members.iter().any(|member| self.is_needed(module, owner.or(Some(item)), member));
        match &item.kind {
            _ if !module.has(item) => false,
            Kind::Named(name) | Kind::Type(name) => self.is_named(here, name),
            Kind::Trait(name) => self.is_named(here, name) || self.uses_member(here, item),
            Kind::Impl { of_trait, self_type } => {
                let stays = |path| self.resolve(here, path).is_none_or(|found| self.keeps(found.item));
                stays(self_type) && of_trait.as_deref().map_or_else(needs_member, stays)
            }
            Kind::Member { name, is_private } => {
                owner.is_some_and(|owner| self.needs_member(here, owner, name, *is_private))
            }
            Kind::Methods | Kind::Use { .. } => needs_member(),
            Kind::Import { name, path, .. } => self.needs_import(module, name, path),
            Kind::Unnamed => owner.is_some() || self.keeps_any_of(module),
        }
    }

    /// Rules 3 and 4.
    fn needs_member(&self, module: &'a str, owner: &'a Item, name: &'a str, is_private: bool) -> bool {
        let has = |mention| self.mentions.contains(&mention);
        let is_exported = |found: Definition| self.exports.contains(&&*format!("{}::{}", found.module, found.name));
        match &owner.kind {
            Kind::Impl { of_trait: None, .. } if is_private => has(Mention::Member { module, name }),
            Kind::Impl { of_trait: None, self_type } => {
                has(Mention::AnyMember(name)) || self.resolve(module, self_type).is_some_and(is_exported)
            }
            Kind::Impl { of_trait: Some(path), .. } if self.resolve(module, path).is_none() => true,
            _ => has(Mention::AnyMember(name)) || has(Mention::Definition(name)),
        }
    }

    /// Rules 1, 5 and 6, for the import of `path` as `name`.
    fn needs_import(&self, module: &'a Module, name: &'a str, path: &'a [String]) -> bool {
        let here = module.source.name;
        match self.origin(path) {
            None if self.is_module(name) => self.mentions.contains(&Mention::Module { module: here, name }),
            _ if self.is_named(here, name) => true,
            _ if !self.keeps_any_of(module) => false,
            Some([home, name]) => {
                // Looking at the text first saves parsing a module for an import that is no trait.
                let heading = format!("trait {name}");
                self.modules.iter().any(|other| other.source.name == home && other.source.text.contains(&heading))
                    && self.resolve(here, path).is_some_and(|found| self.uses_member(here, found.item))
            }
            None => {
                let spellings = module.source.outline().names.iter().flatten().filter(|one| one.text == name);
                name == "_" || spellings.count() == 1
            }
        }
    }

    /// Rule 5: whether kept code in `module` uses the name of a member of the trait `definition`.
    fn uses_member(&self, module: &'a str, definition: &'a Item) -> bool {
        definition.members.iter().any(|member| match &member.kind {
            Kind::Member { name, .. } => self.mentions.contains(&Mention::Member { module, name }),
            _ => false,
        })
    }

    /// Records what `found` may mean in kept code of `module`.
    fn record(&mut self, module: &'a str, found: &'a Name) {
        let name = &*found.text;
        let as_member = [Mention::Member { module, name }, Mention::AnyMember(name)];
        match &found.position {
            Position::After { parent } if self.is_module(parent) => self.name(parent, name),
            Position::After { parent } if parent != "self" && parent != "super" => self.mentions.extend(as_member),
            Position::MethodCall => self.mentions.extend(as_member),
            Position::Definition => self.mentions.extend((module == ROOT).then_some(Mention::Definition(name))),
            _ if module == ROOT => {}
            Position::StartOfPath if self.is_module(name) => self.mentions.extend([Mention::Module { module, name }]),
            _ => self.name(module, name),
        }
    }

    fn name(&mut self, module: &'a str, name: &'a str) {
        self.mentions.extend([Mention::Item { module, name }, Mention::AnyItem(module)]);
    }

    fn is_named(&self, module: &'a str, name: &'a str) -> bool {
        [name, "*"].into_iter().any(|name| self.mentions.contains(&Mention::Item { module, name }))
    }

    fn is_module(&self, name: &str) -> bool {
        self.modules.iter().any(|module| module.source.name == name)
    }

    /// The last module of the engine that `path` leads through, and the segment after it.
    fn origin(&self, path: &'a [String]) -> Option<[&'a str; 2]> {
        path.windows(2).rfind(|pair| self.is_module(&pair[0])).map(|pair| [&*pair[0], &*pair[1]])
    }

    /// The engine's type or trait that `path` means in `module`. Among alternatives it finds the first.
    fn resolve(&self, module: &'a str, path: &'a [String]) -> Option<Definition<'a>> {
        let [module, wanted] = if let [only] = path { [module, only] } else { self.origin(path)? };
        let mut items = self.modules.iter().filter(|one| one.source.name == module).flat_map(Module::items);
        items.find_map(|item| match &item.kind {
            Kind::Type(name) | Kind::Trait(name) if name == wanted => Some(Definition { module, name, item }),
            Kind::Use { .. } => item.members.iter().find_map(|import| match &import.kind {
                Kind::Import { name, path, .. } if name == wanted && path.len() > 1 => self.resolve(module, path),
                _ => None,
            }),
            _ => None,
        })
    }

    /// What is left of `module`.
    fn text(&self, module: &Module) -> String {
        if !self.keeps_any_of(module) {
            return String::new();
        }
        let mut lines = module.lines().clone();
        module.items().for_each(|item| self.cut(item, &mut lines));
        lines.finish()
    }

    /// Deletes what does not stay of `item`.
    fn cut(&self, item: &Item, lines: &mut Lines) {
        match &item.kind {
            _ if !self.keeps(item) => lines.delete(item.lines.clone()),
            Kind::Use { list: Some(list) } if !item.members.iter().all(|import| self.keeps(import)) => {
                let kept = item.members.iter().filter_map(|import| match &import.kind {
                    Kind::Import { text, .. } if self.keeps(import) => Some(&**text),
                    _ => None,
                });
                lines.replace_list(list.clone(), &kept.collect::<Vec<&str>>());
            }
            _ => item.members.iter().for_each(|member| self.cut(member, lines)),
        }
    }
}
