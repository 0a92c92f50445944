//! Puts generated items in a module, followed by the items of the engine that they reach.

use super::prune::prune;
use crate::code::{Code, join};
use crate::unit::Unit;
use ere_runtime::source::{MODULES, Module};

/// The lints that a crate may have turned on, and that code written by a program need not heed.
pub const ALLOW: &str = "#[allow(unused, unreachable_pub, unused_qualifications, unused_results)]
#[allow(missing_copy_implementations, missing_debug_implementations)]
#[allow(rust_2018_idioms, rustdoc::all)]
#[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]";

/// Which form of the engine a file gets.
#[derive(Clone, Copy, Debug, Default)]
pub struct Engine {
    /// Without `unsafe`.
    pub safe: bool,
    /// Without any kernel.
    pub is_plain: bool,
    /// With scratch from the `alloc` crate.
    pub uses_heap: bool,
    /// With the calls of `meter::count`, for a test of linear time.
    pub is_metered: bool,
}

impl Engine {
    /// Adds the module `name`, with the items of `unit`. The file so far may use the engine too.
    pub fn write_around(self, name: &str, unit: Unit, file: &mut Code) {
        let (uses_heap, is_plain, items) = (unit.uses_heap, unit.is_plain, unit.finish());
        let engine = Engine { uses_heap, is_plain, ..self }.source(&[&items, file.as_str()]);
        emit!(file, "#[rustfmt::skip]\n{ALLOW}\nmod {name} {{\nuse self::engine::prelude::*;");
        file.block(&items);
        file.blank();
        file.block(&engine);
        file.lines("}");
    }

    /// Adds the module `engine` behind `items`, if they call any of it.
    pub fn write_behind(self, items: &str, file: &mut Code) {
        let engine = self.source(&[items]);
        if !engine.is_empty() {
            emit!(file, "\nuse self::engine::prelude::*;\n\n#[rustfmt::skip]\n{ALLOW}");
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
        let mut prelude = Vec::new();
        for neighbours in modules.chunk_by(|a, b| a.0.room == b.0.room) {
            let room = neighbours[0].0.room;
            if room.is_empty() {
                prelude.extend(neighbours.iter().map(|(module, _)| alias(module).to_owned()));
                neighbours.iter().for_each(|(module, text)| self.embed(module, text, &mut file));
                continue;
            }
            prelude.push(format!("{room}::*"));
            emit!(file, "\npub mod {room} {{\nuse super::*;");
            neighbours.iter().for_each(|(module, text)| self.embed(module, text, &mut file));
            file.lines("}");
        }
        emit!(file, "\npub mod prelude {{\npub use super::{{{}}};\n}}\n}}", prelude.join(", "));
        file.finish()
    }

    /// The modules that `roots` reach, in the order of [`MODULES`], each with what is needed of it.
    fn reached(self, roots: &[&str]) -> Vec<(&'static Module, String)> {
        let is_candidate = |module: &&Module| match module.name {
            "heap" => self.uses_heap,
            "no_heap" => !self.uses_heap,
            _ => !(self.safe || self.is_plain) || module.targets().is_none(),
        };
        let is_kept = |line: &&str| self.is_metered || !only_counts(line);
        let candidates: Vec<&Module> = MODULES.iter().filter(is_candidate).collect();
        // The search loop itself calls one kernel, which has a plain stand-in.
        let text = |module: &Module| match module.name {
            "skip" if self.is_plain => include_str!("templates/plain_skip.rs.txt"),
            _ => module.text,
        };
        let texts: Vec<String> =
            candidates.iter().map(|module| text(module).split_inclusive('\n').filter(is_kept).collect()).collect();
        let named: Vec<(&str, &str)> = candidates.iter().zip(&texts).map(|(one, text)| (alias(one), &**text)).collect();
        candidates.into_iter().zip(prune(roots, &named)).filter(|(_, text)| !text.is_empty()).collect()
    }

    fn embed(self, module: &Module, text: &str, file: &mut Code) {
        file.blank();
        if let Some(targets) = module.targets() {
            emit!(file, "#[cfg({targets})]\n#[allow(unsafe_code)]");
        } else if module.name == "portable" && !self.safe && !self.is_plain {
            emit!(file, "#[cfg(not(any({})))]", join(MODULES.iter().filter_map(Module::targets), ", "));
        }
        emit!(file, "pub mod {} {{", alias(module));
        // A plain file is for reading, and a lexer hands out some of its room's items. Elsewhere a module's
        // heading will do, with the reasons for its `unsafe`.
        let is_comment =
            |line: &str| line.starts_with("///") || line.starts_with("// ") && !line.starts_with("// SAFETY");
        let is_kept = |line: &&str| self.is_plain || module.room == "lexer" || !is_comment(line.trim_start());
        let text: String = text.split_inclusive('\n').filter(is_kept).collect();
        file.block(&text.replace("use core::", "use super::core::"));
        file.lines("}");
    }
}

/// Whether `line` is a call of the meter whose argument is sure to have no effect.
fn only_counts(line: &str) -> bool {
    let argument = line.trim().strip_prefix("meter::count(").and_then(|rest| rest.strip_suffix(");"));
    let is_pure_call = |before: &str| [".len", ".members", ".min"].iter().any(|method| before.ends_with(method));
    argument.is_some_and(|argument| argument.match_indices('(').all(|(at, _)| is_pure_call(&argument[..at])))
}

/// The name under which other modules know one that depends on the build.
fn alias(module: &Module) -> &'static str {
    match module.name {
        "no_heap" => "heap",
        name if name == "portable" || module.targets().is_some() => "cpu",
        name => name,
    }
}
