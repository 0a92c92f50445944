//! Compiles each workload as `regex!` does, and again without each mechanism that changes its code.

use ere_codegen::unit::Unit;
use ere_core::{Mechanism, Options, Tier};
use harness::catalog::{Workload, workloads};
use harness::{Result, Setup};
use std::collections::HashMap;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

const MECHANISMS: &[(&str, Mechanism)] = &[
    ("The tier `direct`", Mechanism::Tier(Tier::Direct)),
    ("The tier `table`", Mechanism::Tier(Tier::Table)),
    ("The tier `split`", Mechanism::Tier(Tier::Split)),
    ("The tier `bit_parallel`", Mechanism::Tier(Tier::BitParallel)),
    ("The backtracker", Mechanism::Backtracker),
    ("The sieve", Mechanism::Sieve),
    ("The unanchored DFA", Mechanism::UnanchoredDfa),
    ("Required bytes", Mechanism::RequiredBytes),
    ("Skipping a leading run", Mechanism::LeadingRun),
    ("Probes", Mechanism::Probes),
    ("Buckets", Mechanism::Buckets),
    ("Grams", Mechanism::Grams),
    ("Pairs", Mechanism::Pairs),
    ("Inner factors", Mechanism::Inner),
    ("The reverse DFA", Mechanism::ReverseDfa),
    ("Leap", Mechanism::Leap),
    ("The start of a line", Mechanism::LineStart),
    ("The end of the text", Mechanism::TextEnd),
    ("The edges of the text", Mechanism::Edges),
    ("Trimming for `is_match`", Mechanism::Trimming),
    ("Going on from where a run failed", Mechanism::Resuming),
    ("Runs", Mechanism::Runs),
    ("Tiling", Mechanism::Tiling),
    ("Markers", Mechanism::Markers),
    ("Starts", Mechanism::Starts),
];

/// The source of `trials.rs`, as it grows.
#[derive(Default)]
struct Source {
    items: String,
    trials: String,
    /// The number of the module that holds each distinct code.
    modules: HashMap<String, usize>,
    /// The module of a pattern with some options.
    compiled: HashMap<String, usize>,
    /// The functions that `items` has.
    functions: Vec<String>,
}

impl Source {
    fn module(&mut self, workload: &Workload, without: Option<Mechanism>) -> Result<usize> {
        let mut options = Options { without, ..Options::default() };
        for name in &workload.options {
            *options.switch(name).ok_or("a workload has an unknown option")? = true;
        }
        let key = format!("{options:?} {}", workload.pattern);
        if let Some(&module) = self.compiled.get(&key) {
            return Ok(module);
        }
        let (mut unit, count) = (Unit::for_macro(), self.modules.len());
        ere_core::compile(&workload.pattern, &options)
            .map(|compiled| ere_codegen::search::program::write(&workload.pattern, &compiled, &mut unit))
            .map_err(|fault| format!("{}: {}", workload.name, fault.message))?;
        let module = *self.modules.entry(unit.finish()).or_insert_with_key(|code| {
            self.items += &format!("ere::__generated_module! {{ module_{count} {code} }}\n");
            count
        });
        self.compiled.insert(key, module);
        Ok(module)
    }

    /// The name of a function that does the work of `model` with the pattern in `module`.
    fn function(&mut self, module: usize, model: &str) -> Result<String> {
        let name = format!("{model}_{module}");
        if !self.functions.contains(&name) {
            let regex = format!("const {{ ere::__private::expansion::bytes::regex(module_{module}::PROGRAM) }}");
            writeln!(self.items, "fn {name}(input: &Input) -> usize {{ models::ours::{model}({regex}, input) }}")?;
            self.functions.push(name.clone());
        }
        Ok(name)
    }

    fn add(&mut self, workload: &Workload) -> Result<()> {
        let usual = self.module(workload, None)?;
        for &(title, mechanism) in MECHANISMS.iter().filter(|entry| may_affect(entry.1, workload.model)) {
            let changed = self.module(workload, Some(mechanism))?;
            if changed != usual {
                let (with, without) = (self.function(usual, workload.model)?, self.function(changed, workload.model)?);
                let name = &workload.name;
                writeln!(
                    self.trials,
                    "Trial {{ mechanism: {title:?}, workload: {name:?}, with: {with}, without: {without} }},"
                )?;
            }
        }
        Ok(())
    }
}

/// Whether a model runs the code of a mechanism. Validation uses no filter, and only it uses markers.
fn may_affect(mechanism: Mechanism, model: &str) -> bool {
    match mechanism {
        Mechanism::Tier(_) => true,
        Mechanism::Markers => model == "validate",
        Mechanism::Starts => model.ends_with("captures"),
        Mechanism::Runs | Mechanism::Tiling => model != "validate" && model != "grep",
        _ => model != "validate",
    }
}

fn main() -> Result<()> {
    println!("cargo:rerun-if-env-changed=ERE_HAYSTACKS\ncargo:rerun-if-env-changed=ERE_ONLY");
    let mut source = Source::default();
    // Only `bench/run` names the haystacks. Any other build has no trials, which keeps Clippy quick.
    if let Some(haystacks) = env::var_os("ERE_HAYSTACKS") {
        let names = env::var("ERE_ONLY").map(|parts| parts.split(',').map(String::from).collect()).unwrap_or_default();
        let setup = Setup { haystacks: haystacks.into(), names, baseline: None };
        for workload in workloads(&setup)?.iter().filter(|workload| setup.wants(&workload.name)) {
            source.add(workload)?;
        }
    }
    let titles: Vec<&str> = MECHANISMS.iter().map(|entry| entry.0).collect();
    let Source { items, trials, .. } = source;
    let text =
        format!("{items}pub const MECHANISMS: &[&str] = &{titles:?};\npub const TRIALS: &[Trial] = &[\n{trials}];\n");
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("trials.rs"), text)?)
}
