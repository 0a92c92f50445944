//! Compiles the plain files of many patterns into one program.

use crate::Case;
use crate::compiled::{Build, Program};
use ere_codegen::standalone::matcher::Request;
use std::fmt::Write;

/// Lets the runner at the private functions of a file, and at the groups of any match.
const ADAPTER: &str = r"
    pub const PATTERN: crate::Pattern = crate::Pattern {
        is_match: |text| is_match(text),
        is_full_match: |text| is_full_match(text),
        find_at,
        find_iter: |text| find_iter(text).collect(),
        captures: |text| Some(captures(text)?.to_vec()),
        groups_at: |text, at| {
            let find = |text| find_at(text, at);
            $CAPTURES.map(Vec::from)
        },
        groups: GROUPS,
    };
";

/// The same case with the option `plain`.
pub fn case(mut case: Case) -> Case {
    case.options.plain = true;
    case
}

/// The standalone file of `case`.
pub fn file(case: &Case) -> String {
    let request = Request { options: case.options.clone(), ..Request::default() };
    request.generate(&case.pattern, None, |_| String::new()).unwrap_or_else(|error| panic!("{error}")).source
}

/// Parts plain `cases` into those whose files have a search loop of their own, and those that call the engine's.
pub fn by_search_loop(cases: impl IntoIterator<Item = Case>) -> (Vec<Case>, Vec<Case>) {
    cases.into_iter().map(case).partition(|case| !file(case).contains("searcher::Searcher"))
}

/// `source`, counting each move through the text by a call of `crate::step`, which gives 1.
pub fn metered(source: &str) -> String {
    source.replace("at += ", "at += crate::step() * ").replace("start += ", "start += crate::step() * ")
}

/// Builds files that have a search loop of their own.
pub fn compile(cases: &[Case]) -> Program {
    let (mut modules, mut entries) = (String::new(), String::new());
    for (index, case) in cases.iter().enumerate() {
        let source = metered(&file(case));
        let captures = source.split("GROUPS]> ").nth(1).and_then(|rest| rest.split_inclusive("\n    }").next());
        let adapter = ADAPTER.replace("$CAPTURES", &format!("({})", captures.expect("the body of `captures`")));
        let source = source.replace("mod ere_matcher {", &format!("pub mod ere_matcher {{{adapter}"));
        _ = writeln!(modules, "#[forbid(unsafe_code)]\nmod case{index} {{\n{source}}}");
        _ = writeln!(entries, "case{index}::ere_matcher::PATTERN,");
    }
    let runner = include_str!("plain_runner.rs.txt").replace("$PATTERNS", &entries);
    Program::new(cases, &(runner + &modules), &["--edition=2021"])
}

/// Holds `cases`, made plain, against the reference. Gives how many have a search loop of their own.
pub fn check(cases: impl IntoIterator<Item = Case>) -> usize {
    let (own, others) = by_search_loop(cases);
    for (case, found) in own.iter().zip(compile(&own).answers("plain")) {
        case.assert_same(&found, &case.expected(), "plain file");
    }
    // The macros give every plain pattern to the engine's loop.
    let in_engine: Vec<Case> = others.into_iter().chain(own.iter().step_by(3).cloned()).collect();
    Build { safe: true, ..Build::default() }.check(&in_engine);
    own.len()
}
