//! Compiles many patterns into one program, on one copy of the engine, and runs it.

use crate::interpreted::groups_of;
use crate::runner::{Runner, is_foreign};
use crate::rustc::Scratch;
use crate::{Answer, Case};
use ere_codegen::search::program;
use ere_codegen::standalone::embed::Engine;
use ere_codegen::standalone::matcher::write_searches;
use ere_codegen::unit::Unit;
use ere_core::{Options, Vectors};
use std::fmt::Write;

/// One case in so many is written as a file has it, and the others as a macro does.
const FILE_EVERY: usize = 3;
/// What a macro's output calls besides the engine.
const FOR_MACROS: &str = concat!(
    "mod program {\n",
    include_str!("../../../ere-runtime/src/program.rs"),
    "}\nmod iteration {\n",
    include_str!("../../../ere-runtime/src/iteration.rs"),
    "}\nmod shared {\n",
    include_str!("../../../ere-runtime/src/shared/mod.rs"),
    "}\nmod factor {\n",
    include_str!("../../../ere-runtime/src/shared/factor.rs"),
    "}\nmod screen {\n",
    include_str!("../../../ere-runtime/src/shared/screen.rs"),
    "}\n"
);
const VECTORS_PAY: &str = "PAYS: bool = !cfg!(debug_assertions)";
const IDLE_METER: &str = "pub fn count(_steps: usize) {}";
const COUNTING_METER: &str =
    "pub fn count(steps: usize) { crate::STEPS.fetch_add(steps, std::sync::atomic::Ordering::Relaxed); }";

/// The kernel forms that this processor has, by the names that [`Program::answers`] takes.
#[cfg(target_arch = "x86_64")]
fn native_forms() -> Vec<&'static str> {
    use ere_runtime::engine::simd::cpu::{InstructionSet::*, detect};
    let mut forms = Vec::new();
    for (form, name) in [(Sse2, "sse2"), (Avx2, "avx2"), (Avx512, "avx512")] {
        if form <= detect() {
            forms.push(name);
        } else {
            crate::skip(&format!("this processor lacks {form:?}"));
        }
    }
    forms
}

#[cfg(not(target_arch = "x86_64"))]
fn native_forms() -> Vec<&'static str> {
    vec!["best"]
}

/// How to build.
#[derive(Clone, Copy, Debug, Default)]
pub struct Build {
    /// Use the portable kernels, as `--safe` does.
    pub safe: bool,
    /// Leave the vectors out where a debug build does.
    pub as_debug: bool,
    /// Optimise, as a release does. Otherwise overflow is checked.
    pub optimize: bool,
}

/// The steps that each search of a text took.
#[derive(Clone, Copy, Debug)]
pub struct Steps {
    pub is_match: usize,
    pub find_at: usize,
    pub find_iter: usize,
    pub groups: usize,
}

/// A built program.
pub struct Program(Runner);

impl Build {
    pub fn compile(self, cases: &[Case]) -> Program {
        let (mut modules, mut entries) = (String::new(), String::new());
        for (index, Case { pattern, options, .. }) in cases.iter().enumerate() {
            let vectors = match index % FILE_EVERY {
                _ if self.safe => Vectors::Words,
                0 if is_foreign() => Vectors::Narrow,
                _ => options.vectors,
            };
            let options = &Options { vectors, ..options.clone() };
            let compiled =
                ere_core::compile(pattern, options).unwrap_or_else(|fault| panic!("{}", fault.render(pattern, None)));
            let mut unit = Unit::default();
            // A file has no iteration over groups, and so nothing that shares a memo between the groups of matches.
            let shares_memo = compiled.program.conditions.needs_memo() && compiled.group_count() > 1;
            let entry = if self.safe || index % FILE_EVERY == FILE_EVERY - 1 && !shares_memo {
                write_searches(&compiled, true, &mut unit);
                match compiled.group_count() {
                    1 => format!("of_file!(case{index}, slots::write_whole, 1)"),
                    count => format!("of_file!(case{index}, case{index}::write_slots, {count})"),
                }
            } else {
                program::write(pattern, &compiled, &mut unit);
                format!("of_macro!(case{index})")
            };
            _ = writeln!(modules, "// {pattern:?}\nmod case{index} {{\nuse crate::*;\n{}}}", unit.finish());
            _ = writeln!(entries, "{entry},");
        }
        let runner = include_str!("runner.rs.txt").replace("$PATTERNS", &entries);
        let source = self.with_engine(&runner, &modules, cases.iter().all(|case| case.options.plain));
        let level = if self.optimize { "-Copt-level=3" } else { "-Copt-level=0" };
        let kernels = if self.safe { "--cfg=portable" } else { "--cfg=native" };
        Program::new(cases, &source, &["--edition=2021", level, kernels, r#"--cfg=feature="alloc""#])
    }

    /// The source of a program: `runner`, the `modules` of its patterns, and an engine that counts steps.
    pub(crate) fn with_engine(self, runner: &str, modules: &str, is_plain: bool) -> String {
        let for_macros = FOR_MACROS.replace("pub mod factor;\npub mod screen;", "use crate::{factor, screen};");
        let runner = runner.to_owned() + &without_folders(&for_macros);
        let engine = Engine { safe: self.safe, is_plain, uses_heap: true, is_metered: true, ..Engine::default() }
            .source(&[modules, &runner]);
        assert!(engine.contains(IDLE_METER));
        let engine = engine.replace(VECTORS_PAY, &format!("PAYS: bool = {}", !self.as_debug));
        assert!(!engine.contains("= !cfg!"));
        runner + modules + &engine.replace(IDLE_METER, COUNTING_METER)
    }

    /// Holds each case, in each kernel form, against the reference.
    pub fn check(self, cases: &[Case]) {
        let expected: Vec<Vec<Answer>> = cases.iter().map(Case::expected).collect();
        let program = self.compile(cases);
        for form in if self.safe || self.as_debug || is_foreign() { vec!["any"] } else { native_forms() } {
            for ((case, found), expected) in cases.iter().zip(program.answers(form)).zip(&expected) {
                case.assert_same(&found, expected, &format!("compiled, {form}"));
            }
        }
    }
}

impl Program {
    /// Compiles a runner for `cases`.
    pub(crate) fn new(cases: &[Case], source: &str, flags: &[&str]) -> Self {
        Program(Runner::new(Scratch::default(), source, flags, cases.iter().map(|case| &case.texts[..])))
    }

    /// The answer for each text of each case.
    pub fn answers(&self, form: &str) -> Vec<Vec<Answer>> {
        self.0.run(form, |numbers| {
            let &[is_match, is_full_match, start, end, width, ref rows @ ..] = &numbers[4..] else {
                panic!("a short line")
            };
            Answer {
                is_match: is_match == 1,
                is_full_match: is_full_match == 1,
                from_middle: groups_of(&[start, end])[0],
                matches: rows.chunks(width + 2).map(|row| (row[0], row[1])).collect(),
                groups: rows.chunks(width + 2).map(|row| groups_of(&row[2..])).collect(),
            }
        })
    }

    /// The steps for each text of each case.
    pub fn steps(&self) -> Vec<Vec<Steps>> {
        self.0.run("best", |numbers| Steps {
            is_match: numbers[0],
            find_at: numbers[1],
            find_iter: numbers[2],
            groups: numbers[3],
        })
    }
}

/// `source` with the paths that the engine's modules have in a file.
fn without_folders(source: &str) -> String {
    let folders = ere_runtime::source::MODULES.iter().map(|module| module.folder);
    folders.fold(source.into(), |source, folder| source.replace(&format!("engine::{folder}::"), "engine::"))
}
