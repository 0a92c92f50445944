//! The pruner must keep all that an item of the engine needs.

use ere_codegen::standalone::embed::Engine;
use ere_runtime::source::MODULES;
use ere_testkit::rustc::Scratch;
use std::collections::BTreeSet;

/// For each public item and method of the engine, code that mentions only that.
fn roots() -> Vec<String> {
    let mut roots = Vec::new();
    for module in MODULES.iter().filter(|module| module.targets().is_none() && module.name != "no_heap") {
        let name = if module.name == "portable" { "cpu" } else { module.name };
        let mut owner = "";
        for line in module.text.lines() {
            let mut words = line.split(|c: char| c != '_' && !c.is_alphanumeric()).filter(|word| !word.is_empty());
            let is_keyword =
                |word: &&str| "pub const static fn struct enum trait type".split(' ').any(|one| one == *word);
            let defined = words.find(|word| !is_keyword(word)).unwrap_or_default();
            if line.starts_with("pub ") && !line.starts_with("pub use") {
                roots.push(format!("use self::engine::{name}::{defined};"));
                owner = if line.starts_with("pub fn") || line.starts_with("pub const") { owner } else { defined };
            } else if line.starts_with("    pub fn") && !owner.is_empty() {
                roots.push(format!(
                    "use self::engine::{name}::{owner};\nmacro_rules! call {{ () => {{ x.{defined}() }} }}"
                ));
            }
        }
    }
    roots
}

#[test]
fn each_public_item_compiles_with_what_is_kept_for_it_alone() {
    let roots = roots();
    assert!(roots.len() > 200, "only {} items were found", roots.len());
    let (mut library, mut engines) = (String::from("#![no_std]\n#![allow(unused)]\n"), BTreeSet::new());
    for (index, root) in roots.iter().enumerate() {
        let safe = index % 2 == 0 || root.contains("::cpu::");
        let engine = Engine { uses_heap: true, safe, ..Engine::default() }.source(&[root]);
        if engines.insert(engine.clone()) {
            library += &format!("mod m{index} {{\n{root}\n{engine}}}\n");
        }
    }
    Scratch::default().compile("library", &library, &["--crate-type=lib", "--emit=metadata", "--edition=2024"]);
}

#[test]
fn the_modules_and_folders_of_the_engine_have_distinct_names() {
    let mut names: BTreeSet<&str> = MODULES.iter().map(|module| module.folder).collect();
    for module in MODULES {
        assert!(names.insert(module.name), "`{}` is taken", module.name);
    }
}

/// A generated file leaves out each call of the meter together with its argument.
#[test]
fn no_argument_of_the_meter_has_an_effect() {
    let lines = MODULES.iter().flat_map(|module| module.text.lines());
    let arguments: Vec<&str> = lines.filter_map(|line| line.trim().strip_prefix("meter::count(")).collect();
    assert!(arguments.len() > 20, "only {} calls were found", arguments.len());
    for argument in arguments {
        let rest =
            [".len(", ".min(", ".members("].iter().fold(argument.to_owned(), |rest, call| rest.replace(call, ""));
        assert!(rest.ends_with(");") && !rest.contains(['(', '=']), "`{argument}` may have an effect");
    }
}
