//! Puts generated items in a module, with the parts of the engine that they use.

use crate::code::Code;
use crate::unit::Unit;
use ere_runtime::source::{MODULES, X86_TARGETS};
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
    emit!(file, "#[rustfmt::skip]\n{ALLOW}\nmod {name} {{\nuse self::engine::*;");
    file.block(&items);
    file.blank();
    engine(&items, safe, uses_heap, file);
    file.lines("}");
}

/// Adds the module `engine`, with the modules that `items` names and those that they need.
pub fn engine(items: &str, safe: bool, uses_heap: bool, file: &mut Code) {
    let mut needed: BTreeSet<&str> =
        MODULES.iter().map(|module| module.0).filter(|name| is_named(items, name)).collect();
    let text_of = |name: &str| {
        let name = if name == "heap" && !uses_heap { "no_heap" } else { name };
        MODULES.iter().find(|module| module.0 == name).map_or("", |module| module.1)
    };
    let mut pending: Vec<&str> = needed.iter().copied().collect();
    while let Some(name) = pending.pop() {
        let imports: &[&str] = if name == "cpu" { &["portable"] } else { &imports(text_of(name)) };
        pending.extend(imports.iter().filter(|name| needed.insert(name)));
    }

    file.lines("/// The searching machinery, which is the same for every pattern.\npub mod engine {");
    // In edition 2015 an import cannot begin with the name of another crate.
    file.lines("extern crate core;");
    let embedded = |name: &str| text_of(name).replace("use core::", "use super::core::");
    if needed.remove("cpu") {
        if safe {
            file.lines("pub use self::portable as cpu;");
        } else {
            emit!(file, "#[cfg(not({X86_TARGETS}))]\npub use self::portable as cpu;");
            emit!(file, "\n#[cfg({X86_TARGETS})]\n#[allow(unsafe_code)]\npub mod cpu {{");
            file.block(&embedded("x86"));
            file.lines("}");
        }
    }
    for name in needed {
        emit!(file, "\npub mod {name} {{");
        file.block(&embedded(name));
        file.lines("}");
    }
    file.lines("}");
}

/// Whether a path in `items` begins with `module`.
fn is_named(items: &str, module: &str) -> bool {
    let starts_path = |at: usize| !items[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_');
    items.match_indices(&format!("{module}::")).any(|found| starts_path(found.0))
}

/// The modules that an engine module imports, or imports from.
fn imports(text: &'static str) -> Vec<&'static str> {
    let mut names = Vec::new();
    for path in text.lines().filter_map(|line| line.strip_prefix("use super::")) {
        match path.strip_prefix('{') {
            Some(list) => names.extend(list.trim_end_matches("};").split(", ")),
            None => names.extend(path.split([':', ';']).next()),
        }
    }
    names
}
