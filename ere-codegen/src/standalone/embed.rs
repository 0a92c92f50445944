//! Puts generated items in a module, followed by the items of the engine that they reach.

use super::prune::{Needs, Source, prune};
use crate::code::{Code, join};
use crate::unit::Unit;
use ere_runtime::source::{MODULES, Module};
use std::sync::LazyLock;

/// The lints that a crate may have turned on, and that code written by a program need not heed.
pub const ALLOW: &str = "#[allow(unused, unreachable_pub, unused_qualifications, unused_results)]
#[allow(missing_copy_implementations, missing_debug_implementations)]
#[allow(rust_2018_idioms, rustdoc::all)]
#[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]";

/// Which form of the engine a file gets.
#[derive(Clone, Copy, Debug, Default)]
pub struct Engine<'a> {
    /// Whether the file must have no `unsafe`.
    pub safe: bool,
    /// Whether the file must have no vector code.
    pub is_plain: bool,
    /// Whether scratch memory comes from the `alloc` crate.
    pub uses_heap: bool,
    /// Whether the calls of `meter::count` stay, for a test of linear time.
    pub is_metered: bool,
    /// Further optional parts to leave out.
    pub omit: &'a [&'a str],
    /// The types, as `module::Type`, that keep all their public methods for the file's users.
    pub exports: &'a [&'a str],
}

impl Engine<'_> {
    /// Adds the module `name`, with the items of `unit`. The file so far may use the engine too.
    pub fn write_around(self, name: &str, unit: Unit, file: &mut Code) {
        let omit = &Vec::from_iter(
            ["scratch", "memo", "overhang"].into_iter().filter(|part| !unit.needed_parts.contains(part)),
        );
        let (engine, items) =
            (Engine { uses_heap: unit.uses_heap, is_plain: unit.is_plain, omit, ..self }, unit.finish());
        let engine = engine.source(&[&items, file.as_str()]);
        emit!(file, "#[rustfmt::skip]\n{ALLOW}\nmod {name} {{\nuse self::engine::*;");
        file.block(&items);
        file.blank();
        file.block(&engine);
        file.lines("}");
    }

    /// Adds the module `engine` behind `items`, if they call any of it.
    pub fn write_behind(self, items: &str, file: &mut Code) {
        let engine = self.source(&[items]);
        if !engine.is_empty() {
            emit!(file, "\nuse self::engine::*;\n\n#[rustfmt::skip]\n{ALLOW}");
            file.block(&engine);
        }
    }

    /// The module `engine`, with the items that the code in `roots` reaches. It is empty if there are none.
    pub fn source(self, roots: &[&str]) -> String {
        let (modules, mut file) = (self.reached(roots), Code::default());
        if modules.is_empty() {
            return String::new();
        }
        file.lines("/// The parts of ere's engine that the code above calls.\npub mod engine {");
        // In edition 2015 an import cannot begin with the name of another crate.
        file.lines("extern crate core;");
        modules.iter().for_each(|pruned| self.embed(pruned, &mut file));
        file.lines("}");
        file.finish()
    }

    /// The modules that `roots` reach, in the order of [`MODULES`].
    fn reached(self, roots: &[&str]) -> Vec<Pruned> {
        static SOURCES: LazyLock<Vec<Source>> =
            LazyLock::new(|| MODULES.iter().map(|module| Source::new(alias(module), module.text)).collect());
        let is_candidate = |module: &Module| match module.name {
            "heap" => self.uses_heap,
            "no_heap" => !self.uses_heap,
            _ => self.has_instruction_sets() || module.targets().is_none(),
        };
        let (modules, sources): (Vec<&Module>, Vec<&Source>) =
            MODULES.iter().zip(&*SOURCES).filter(|(module, _)| is_candidate(module)).unzip();
        let mut omit = self.omit.to_vec();
        omit.extend(self.is_plain.then_some("vectors"));
        omit.extend((!self.is_metered).then_some("meter"));
        let texts = prune(&sources, Needs { roots, exports: self.exports, omit: &omit });
        let pruned = modules.into_iter().zip(texts).map(|(module, text)| Pruned { module, text });
        pruned.filter(|pruned| !pruned.text.is_empty()).collect()
    }

    fn has_instruction_sets(self) -> bool {
        !self.safe && !self.is_plain
    }

    fn embed(self, Pruned { module, text }: &Pruned, file: &mut Code) {
        file.blank();
        if let Some(targets) = module.targets() {
            emit!(file, "#[cfg({targets})]\n#[allow(unsafe_code)]");
        } else if module.name == "portable" && self.has_instruction_sets() {
            emit!(file, "#[cfg(not(any({})))]", join(MODULES.iter().filter_map(Module::targets), ", "));
        }
        emit!(file, "pub mod {} {{", alias(module));
        // A plain file is meant to be read, and users see the documentation of the types that it exports.
        // Other modules keep only their heading and the reasons for their `unsafe`.
        let is_comment =
            |line: &str| line.starts_with("///") || line.starts_with("// ") && !line.starts_with("// SAFETY");
        let is_exported = self.exports.iter().any(|path| path.split("::").next() == Some(module.name));
        let is_kept = |line: &&str| self.is_plain || is_exported || !is_comment(line.trim_start());
        let text: String = text.split_inclusive('\n').filter(is_kept).collect();
        // A file has the modules side by side, without their folders.
        let folders = MODULES.iter().map(|module| module.folder);
        let text = folders.fold(text, |text, folder| text.replace(&format!("super::{folder}::"), "super::"));
        file.block(&text.replace("use core::", "use super::core::"));
        file.lines("}");
    }
}

/// A module of the engine, with the text that a file needs of it.
struct Pruned {
    module: &'static Module,
    text: String,
}

/// The name by which other modules know `module`. The alternatives for a target or a feature share one.
fn alias(module: &Module) -> &'static str {
    match module.name {
        "no_heap" => "heap",
        name if name == "portable" || module.targets().is_some() => "cpu",
        name => name,
    }
}
