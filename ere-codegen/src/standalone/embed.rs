//! Puts generated items in a module, with the parts of the engine that they use.

use crate::code::Code;
use crate::unit::Unit;
use ere_runtime::source::{MODULES, Module, X86_TARGETS};
use std::collections::BTreeSet;

/// The lints that a crate may have turned on, and that code written by a program need not heed.
pub const ALLOW: &str = "#[allow(
    unused,
    unreachable_pub,
    rust_2018_idioms,
    unused_qualifications,
    unused_results,
    missing_copy_implementations,
    missing_debug_implementations,
    clippy::all,
    clippy::pedantic,
    clippy::nursery,
    clippy::restriction
)]";

/// Adds the module `name`, with the items of `unit`. If `safe`, it has no `unsafe`.
pub fn module(name: &str, unit: Unit, safe: bool, file: &mut Code) {
    let uses_heap = unit.uses_heap;
    let items = unit.finish();
    emit!(file, "#[rustfmt::skip]\n{ALLOW}\nmod {name} {{\nuse self::engine::prelude::*;");
    file.block(&items);
    file.blank();
    engine(&items, safe, uses_heap, file);
    file.lines("}");
}

/// Adds the module `engine`, with the modules that `items` names and those that they use.
pub fn engine(items: &str, safe: bool, uses_heap: bool, file: &mut Code) {
    let modules = needed(items, safe, uses_heap);
    file.lines("/// The searching machinery, which is the same for every pattern.\npub mod engine {");
    // In edition 2015 an import cannot begin with the name of another crate.
    file.lines("extern crate core;");
    let mut prelude = Vec::new();
    for neighbours in modules.chunk_by(|a, b| a.room == b.room) {
        let room = neighbours[0].room;
        if room.is_empty() {
            prelude.extend(neighbours.iter().map(|module| alias(module).to_owned()));
            neighbours.iter().for_each(|module| embed(module, file));
            continue;
        }
        prelude.push(format!("{room}::*"));
        emit!(file, "\npub mod {room} {{\nuse super::*;");
        if neighbours.iter().any(|module| module.name == "portable") {
            if !safe {
                emit!(file, "#[cfg(not({X86_TARGETS}))]");
            }
            file.lines("pub use self::portable as cpu;");
        }
        neighbours.iter().for_each(|module| embed(module, file));
        file.lines("}");
    }
    emit!(file, "\npub mod prelude {{\npub use super::{{{}}};\n}}\n}}", prelude.join(", "));
}

/// The name under which other modules know one that depends on the build.
fn alias(module: &Module) -> &'static str {
    match module.name {
        "no_heap" => "heap",
        "x86" => "cpu",
        name => name,
    }
}

fn embed(module: &Module, file: &mut Code) {
    file.blank();
    if module.name == "x86" {
        emit!(file, "#[cfg({X86_TARGETS})]\n#[allow(unsafe_code)]");
    }
    emit!(file, "pub mod {} {{", alias(module));
    file.block(&module.text.replace("use core::", "use super::core::"));
    file.lines("}");
}

/// The modules that `items` names and those that they use, in the order of [`MODULES`].
fn needed(items: &str, safe: bool, uses_heap: bool) -> Vec<&'static Module> {
    let mut pending: Vec<&str> = MODULES.iter().map(alias).filter(|name| is_named(items, name)).collect();
    let mut names = BTreeSet::new();
    while let Some(name) = pending.pop() {
        let files: &[&str] = match name {
            "cpu" if safe => &["portable"],
            "cpu" => &["portable", "x86"],
            "heap" if !uses_heap => &["no_heap"],
            _ => &[name],
        };
        for module in MODULES.iter().filter(|module| files.contains(&module.name) && names.insert(module.name)) {
            pending.extend(module.uses);
        }
    }
    MODULES.iter().filter(|module| names.contains(module.name)).collect()
}

/// Whether a path in `items` begins with `module`.
fn is_named(items: &str, module: &str) -> bool {
    let starts_path = |at: usize| !items[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_');
    items.match_indices(&format!("{module}::")).any(|found| starts_path(found.0))
}
