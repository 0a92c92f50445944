//! Runs a pattern's program on the real engine, which needs no rustc.

use crate::{Answer, Case, Span};
use ere_core::filter::offer::Filter;
use ere_core::{Compiled, Options, Tier};
use ere_interpreter::Interpreter;
use ere_runtime::engine::search::guard::Guard;
use ere_runtime::engine::span::{self, NONE};

/// The groups that `slots` stand for.
pub fn groups_of(slots: &[usize]) -> Vec<Option<Span>> {
    slots.chunks(2).map(|pair| (pair[1] != NONE).then_some((pair[0], pair[1]))).collect()
}

/// A span as the tests write it.
pub fn pair(span: span::Span) -> Span {
    (span.start, span.end)
}

/// The answer for each text, unless the pattern does not fit the tier.
pub fn answers(case: &Case, tier: Option<Tier>) -> Option<Vec<Answer>> {
    let options = Options { tier, ..case.options.clone() };
    let compiled = match ere_core::compile(&case.pattern, &options) {
        Err(_) if tier.is_some_and(|tier| tier != Tier::Nfa) => return None,
        result => result.unwrap_or_else(|fault| panic!("{}", fault.render(&case.pattern, None))),
    };
    Some(run(case, compiled))
}

/// The answers without the plan's shortcuts: every start is tried.
pub fn unfiltered(case: &Case, mut compiled: Compiled) -> Vec<Answer> {
    let program = &mut compiled.program;
    (program.search.filter, program.runs, program.search.verifier.leading) = (Filter::Everywhere, None, Vec::new());
    run(case, compiled)
}

/// The answer of `compiled` for each text.
pub fn run(case: &Case, compiled: Compiled) -> Vec<Answer> {
    let engine = Interpreter::new(&compiled);
    let answer = |text: &Vec<u8>| {
        let matches: Vec<Span> = engine.find_iter(text).map(pair).collect();
        // Few texts are long enough to trip the guard by themselves.
        let tripped = engine.find_iter_guarded_by(text, Guard::new(u32::MAX as usize)).map(pair).collect::<Vec<Span>>();
        assert_eq!(
            tripped,
            matches,
            "{:?} {:?} by its fallback on b\"{}\"",
            case.pattern,
            case.options,
            text.escape_ascii()
        );
        Answer {
            is_match: engine.is_match(text),
            is_full_match: engine.is_full_match(text),
            from_middle: engine.find_at(text, text.len() / 2).map(pair),
            groups: matches
                .iter()
                .map(|&(start, end)| groups_of(&engine.slots(text, span::Span { start, end }).unwrap_or_default()))
                .collect(),
            matches,
        }
    };
    case.texts.iter().map(answer).collect()
}

/// Holds the automatic choice, and each of `tiers` that fits, against the reference.
pub fn check(case: &Case, tiers: &[Tier]) {
    let expected = case.expected();
    for tier in std::iter::once(None).chain(tiers.iter().copied().map(Some)) {
        answers(case, tier).inspect(|found| case.assert_same(found, &expected, &format!("interpreted, {tier:?}")));
    }
    let backtracked = ere_core::compile(&case.pattern, &Options { always_backtracks: true, ..case.options.clone() });
    case.assert_same(&run(case, backtracked.unwrap()), &expected, "interpreted, by the backtracker");
}
