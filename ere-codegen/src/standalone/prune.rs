//! Keeps the items of some modules that a piece of code reaches by name.
//!
//! Nothing here knows a type. So a method stays if its `impl` block stays and any code that stays
//! calls a method of that name, which can keep too much but not too little. The modules must have
//! distinct names, unless they are alternatives, and must not rename or glob one another.

use super::outline::{self, Form, Import, Item, Mention};
use crate::code::join;
use std::collections::{BTreeMap, BTreeSet};

/// The scope of the code that the search starts from.
const ROOT: &str = "";

/// What is left of each of `modules`, which are names and sources. It is empty where `roots` reach nothing.
pub fn prune(roots: &[&str], modules: &[(&str, &str)]) -> Vec<String> {
    let modules: Vec<Module> = modules.iter().map(|&(name, source)| Module::new(name, source)).collect();
    let mut reach = Reach::new(&modules);
    roots.iter().flat_map(|code| outline::mentions(code)).for_each(|mention| reach.add(ROOT, mention));
    loop {
        let known = reach.size();
        modules.iter().for_each(|module| reach.spread(module));
        if reach.size() == known {
            return modules.iter().map(|module| reach.source(module)).collect();
        }
    }
}

struct Module<'s> {
    name: &'s str,
    /// The comment about the whole module.
    heading: &'s str,
    items: Vec<Item<'s>>,
}

impl<'s> Module<'s> {
    fn new(name: &'s str, source: &'s str) -> Self {
        let length = source.split_inclusive('\n').take_while(|line| line.starts_with("//!")).map(str::len).sum();
        Module { name, heading: &source[..length], items: outline::items(&source[length..]) }
    }

    /// Whether any item but an import has `name` in it.
    fn spells(&self, name: &str) -> bool {
        fn has(item: &Item, name: &str) -> bool {
            item.mentions.iter().any(|&mention| mention == Mention::Bare(name) || mention == Mention::Qualifier(name))
                || item.members.iter().any(|member| has(member, name))
        }
        self.items.iter().any(|item| !matches!(item.form, Form::Imports(..)) && has(item, name))
    }
}

/// A module, and a name in it.
type Place<'s> = (&'s str, &'s str);

#[derive(Default)]
struct Reach<'s> {
    modules: BTreeSet<&'s str>,
    /// Every item that has a name, with its methods if it is a trait.
    defined: BTreeMap<Place<'s>, Vec<&'s str>>,
    /// Where each imported name comes from.
    origins: BTreeMap<Place<'s>, Place<'s>>,
    /// The items and imports that are named.
    named: BTreeSet<Place<'s>>,
    /// The modules that each module names.
    named_modules: BTreeSet<Place<'s>>,
    /// The methods and associated constants that are named, and in which modules.
    members: BTreeMap<&'s str, BTreeSet<&'s str>>,
    /// The items whose mentions have been followed, by the address of their text.
    followed: BTreeSet<*const u8>,
}

impl<'s> Reach<'s> {
    fn new(modules: &[Module<'s>]) -> Self {
        let mut reach = Reach { modules: modules.iter().map(|module| module.name).collect(), ..Reach::default() };
        let name_of = |item: &Item<'s>| if let Form::Named(name) = item.form { Some(name) } else { None };
        for (module, item) in modules.iter().flat_map(|module| module.items.iter().map(|item| (module.name, item))) {
            match &item.form {
                Form::Named(name) | Form::Trait(name) => {
                    reach.defined.insert((module, name), item.members.iter().filter_map(name_of).collect());
                }
                Form::Imports(_, imports) => {
                    reach.origins.extend(imports.iter().map(|import| ((module, import.name), import.origin)));
                }
                _ => {}
            }
        }
        reach
    }

    fn size(&self) -> usize {
        self.named.len() + self.followed.len()
    }

    fn add(&mut self, module: &'s str, mention: Mention<'s>) {
        match mention {
            Mention::Qualifier(name) if self.modules.contains(name) => _ = self.named_modules.insert((module, name)),
            Mention::Bare(name) | Mention::Qualifier(name) => self.name((module, name)),
            Mention::Path(parent, name) if self.modules.contains(parent) => self.name((parent, name)),
            Mention::Path(_, name) | Mention::Method(name) => _ = self.members.entry(name).or_default().insert(module),
        }
    }

    fn name(&mut self, place: Place<'s>) {
        if self.named.insert(place)
            && let Some(&origin) = self.origins.get(&place)
        {
            self.name(origin);
        }
    }

    /// The item of ours that a name in `module` stands for.
    fn resolve(&self, module: &'s str, mention: Mention<'s>) -> Option<Place<'s>> {
        let place = match mention {
            Mention::Path(parent, name) => (parent, name),
            Mention::Bare(name) | Mention::Qualifier(name) | Mention::Method(name) => (module, name),
        };
        Some(*self.origins.get(&place).unwrap_or(&place)).filter(|place| self.defined.contains_key(place))
    }

    /// Follows the mentions of the items that are kept so far.
    fn spread(&mut self, module: &Module<'s>) {
        for item in &module.items {
            match &item.form {
                Form::Trait(name) => self.bring_into_scope(module.name, name),
                Form::Imports(_, imports) => {
                    imports.iter().for_each(|one| self.bring_into_scope(module.name, one.name))
                }
                _ => {}
            }
        }
        for item in self.kept_items(module) {
            if !matches!(item.form, Form::Imports(..)) {
                self.follow(module.name, item);
            }
        }
    }

    /// A call of a method needs its trait, and does not name it.
    fn bring_into_scope(&mut self, module: &'s str, name: &'s str) {
        let Some(place) = self.resolve(module, Mention::Bare(name)) else { return };
        let is_called = |method| self.members.get(method).is_some_and(|callers| callers.contains(module));
        if self.defined[&place].iter().any(is_called) {
            self.name((module, name));
        }
    }

    fn follow(&mut self, module: &'s str, item: &Item<'s>) {
        if self.followed.insert(item.head.as_ptr()) {
            item.mentions.iter().for_each(|&mention| self.add(module, mention));
        }
        self.kept_members(module, item).into_iter().for_each(|member| self.follow(module, member));
    }

    fn kept_items<'m>(&self, module: &'m Module<'s>) -> Vec<&'m Item<'s>> {
        let is_reached = |item: &Item<'s>| match item.form {
            Form::Named(name) | Form::Trait(name) => self.named.contains(&(module.name, name)),
            Form::Impl { of_trait, for_type } => {
                let mut ours = [of_trait, for_type].into_iter().filter_map(|name| self.resolve(module.name, name?));
                ours.all(|place| self.named.contains(&place))
                    && (of_trait.is_some() || !self.kept_members(module.name, item).is_empty())
            }
            Form::Wrapper | Form::Imports(..) | Form::Unnamed => false,
        };
        if !module.items.iter().any(is_reached) {
            return Vec::new();
        }
        let goes_along = |item: &Item| matches!(item.form, Form::Imports(..) | Form::Unnamed);
        module.items.iter().filter(|item| goes_along(item) || is_reached(item)).collect()
    }

    fn kept_members<'m>(&self, module: &'s str, item: &'m Item<'s>) -> Vec<&'m Item<'s>> {
        let is_foreign =
            matches!(item.form, Form::Impl { of_trait: Some(name), .. } if self.resolve(module, name).is_none());
        let is_kept = |member: &&Item<'s>| match member.form {
            Form::Named(name) => is_foreign || self.members.contains_key(name),
            Form::Wrapper => !self.kept_members(module, member).is_empty(),
            _ => true,
        };
        item.members.iter().filter(is_kept).collect()
    }

    fn is_imported(&self, module: &Module<'s>, import: &Import<'s>) -> bool {
        let place = (module.name, import.name);
        if self.modules.contains(import.name) && !self.defined.contains_key(&import.origin) {
            return self.named_modules.contains(&place);
        }
        // What is imported from `core` and never spelled is a trait whose methods are called.
        self.named.contains(&place) || !self.modules.contains(import.origin.0) && !module.spells(import.name)
    }

    fn source(&self, module: &Module<'s>) -> String {
        let body = self.write(module, &module.items, &self.kept_items(module));
        if body.is_empty() || module.heading.is_empty() { body } else { format!("{}\n{body}", module.heading) }
    }

    /// The text of the `kept` among `items`. A blank line that parted them from earlier ones stays.
    fn write(&self, module: &Module<'s>, items: &[Item<'s>], kept: &[&Item<'s>]) -> String {
        let (mut text, mut is_parted) = (String::new(), false);
        for item in items {
            is_parted |= item.head.starts_with('\n');
            let lines = match &item.form {
                _ if !kept.iter().any(|kept| std::ptr::eq(*kept, item)) => continue,
                Form::Imports(before, imports) => {
                    let imports = imports.iter().filter(|import| self.is_imported(module, import));
                    match imports.map(|import| import.text).collect::<Vec<&str>>()[..] {
                        [] => continue,
                        [only] if only != "self" => format!("{before}{only};\n"),
                        ref several => format!("{before}{{{}}};\n", join(several, ", ")),
                    }
                }
                _ => {
                    let members = self.write(module, &item.members, &self.kept_members(module.name, item));
                    [item.head, &members, item.tail].concat()
                }
            };
            if std::mem::take(&mut is_parted) && !text.is_empty() {
                text.push('\n');
            }
            text += lines.trim_start_matches('\n');
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::prune;

    /// The lines that start with `-` must go.
    fn assert_prunes(root: &str, modules: &[(&str, &str)]) {
        let marked = |source: &str, keeps_all: bool| -> String {
            let lines = source.split_inclusive('\n').filter(|line| keeps_all || !line.starts_with('-'));
            lines.map(|line| line.trim_start_matches('-')).collect()
        };
        let sources: Vec<String> = modules.iter().map(|module| marked(module.1, true)).collect();
        let given: Vec<(&str, &str)> = modules.iter().zip(&sources).map(|(module, text)| (module.0, &**text)).collect();
        let expected: Vec<String> = modules.iter().map(|module| marked(module.1, false)).collect();
        assert_eq!(prune(&[root], &given), expected);
    }

    #[test]
    fn an_item_keeps_its_comments_and_what_it_names() {
        let first = "//! First.\n\nuse super::b::near;\n-use super::b::far;\n-use super::c;\n\n\
            /// Kept.\n#[inline]\npub fn f(c: u8) {\n    near(\"g\"); // g\n}\n-\n-/// Not.\n-fn g() {\n-    c::h(far());\n-}\n";
        let second = "-pub fn f() {}\npub fn near(_: &str) {}\n-pub fn far() {}\n";
        assert_prunes("a::f(1)", &[("a", first), ("b", second), ("c", "-//! Third.\n-\n-pub fn h() {}\n")]);
    }

    #[test]
    fn a_method_goes_from_its_trait_and_from_every_impl() {
        let user = "use super::b::{Form, One};\n\npub fn f() {\n    One.load();\n}\n";
        let forms = "pub trait Form {\n    type Item;\n    fn load(self);\n-    fn store(self);\n}\npub struct One;\n\
            -pub struct Two;\nimpl Form for One {\n    type Item = u8;\n    wrap! {\n        fn load() {}\n\
            -        fn store() {}\n    }\n}\nimpl Drop for One {\n    fn drop(&mut self) {}\n}\n\
            -impl Form for Two {\n-    fn load(self) {}\n-}\n-impl One {\n-    fn idle() {}\n-}\n";
        assert_prunes("a::f()", &[("a", user), ("b", forms)]);
    }
}
