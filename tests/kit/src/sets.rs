//! Compiles many sets into one program, and runs it.

use crate::compiled::Build;
use crate::runner::Runner;
use crate::rustc::Scratch;
use ere_codegen::unit::Unit;
use ere_core::Options;
use ere_interpreter::Interpreter;
use std::fmt::Write;

/// Patterns, and the texts to try them on.
#[derive(Clone, Debug)]
pub struct SetCase {
    pub patterns: Vec<String>,
    pub options: Options,
    pub texts: Vec<Vec<u8>>,
}

/// What a set says about one text.
#[derive(Clone, Debug)]
pub struct SetAnswer {
    pub matches: Vec<usize>,
    pub steps: usize,
}

impl SetCase {
    pub fn compile(&self) -> ere_core::program::SetProgram {
        let patterns: Vec<&str> = self.patterns.iter().map(String::as_str).collect();
        ere_core::set::compile(&patterns, &self.options)
            .unwrap_or_else(|error| panic!("{}", error.fault.render(patterns[error.index], None)))
            .program
    }

    /// For each text, the patterns that match when they are run one by one.
    pub fn one_by_one(&self) -> Vec<Vec<usize>> {
        let options = Options { tier: None, ..self.options.clone() };
        let each: Vec<_> = self.patterns.iter().map(|pattern| ere_core::compile(pattern, &options).unwrap()).collect();
        let each: Vec<Interpreter> = each.iter().map(Interpreter::new).collect();
        self.texts.iter().map(|text| (0..each.len()).filter(|&index| each[index].is_match(text)).collect()).collect()
    }
}

/// The answer for each text of each case. The program checks that `is_match` agrees.
pub fn answers(cases: &[SetCase]) -> Vec<Vec<SetAnswer>> {
    let (mut modules, mut entries) = (String::new(), String::new());
    for (index, case) in cases.iter().enumerate() {
        let mut unit = if index % 2 == 0 { Unit::for_macro() } else { Unit::default() };
        ere_codegen::search::set::write(&case.compile(), &mut unit);
        _ = writeln!(modules, "mod case{index} {{\nuse crate::*;\n{}}}", unit.finish());
        _ = write!(entries, "(case{index}::mark, {}),", case.patterns.len());
    }
    let scratch = Scratch::default();
    scratch.write("categories", ere_runtime::categories::TRIE);
    let runner = include_str!("set_runner.rs.txt").replace("$SETS", &entries);
    let source = Build::default().with_engine(&runner, &modules, false);
    let (flags, texts) = (["--edition=2021", r#"--cfg=feature="alloc""#], cases.iter().map(|case| &case.texts[..]));
    Runner::new(scratch, &source, &flags, texts)
        .run("best", |numbers| SetAnswer { steps: numbers[0], matches: numbers[1..].to_vec() })
}

/// Holds each set against its patterns run one by one.
pub fn check(cases: &[SetCase]) {
    for (case, found) in cases.iter().zip(answers(cases)) {
        assert_eq!(found.len(), case.texts.len());
        for ((text, found), expected) in case.texts.iter().zip(found).zip(case.one_by_one()) {
            assert_eq!(
                found.matches,
                expected,
                "{:?} {:?} on b\"{}\"",
                case.patterns,
                case.options,
                text.escape_ascii()
            );
        }
    }
}
