//! Decides conditions from their data. Each arm here is the call that the generator prints for the same case.

use ere_core::automata::alphabet::Alphabet;
use ere_core::automata::conditions::{Checker, Conditions};
use ere_core::hir::{Condition, Shared};
use ere_runtime::engine::automata::anchored::Run;
use ere_runtime::engine::automata::asking::Answered;
use ere_runtime::engine::automata::conditions::{Memo, check_by_nfa};
use ere_runtime::engine::search::simulate;
use ere_runtime::engine::span::NONE;

/// Answers the questions of an automaton over `alphabet` about `text`.
#[inline]
pub fn asker(
    conditions: &Conditions,
    alphabet: &Alphabet,
    text: &[u8],
    memo: &mut Memo,
) -> impl FnMut(usize, usize) -> bool {
    move |number, at| holds(conditions, &alphabet.conditions[number], text, at, memo)
}

/// Whether `condition` holds at `at`.
pub fn holds(conditions: &Conditions, condition: &Shared<Condition>, text: &[u8], at: usize, memo: &mut Memo) -> bool {
    let decider = conditions.decider(condition);
    let check = |memo: &mut Memo| run(conditions, conditions.checker(decider), text, at, true, memo);
    let Some(remembered) = decider.remembered else { return check(memo).end != NONE };
    let sweeper = || conditions.sweeper(decider);
    let ask = |inner: usize, at: usize, memo: &mut Memo| {
        holds(conditions, &sweeper().alphabet.conditions[inner], text, at, memo)
    };
    memo.holds(remembered, text, at, check, || sweeper().packed_nfa(), &ask)
}

/// Runs `checker` from `at`. With `any`, it only finds out whether there is a match.
#[inline]
pub fn run(conditions: &Conditions, checker: &Checker, text: &[u8], at: usize, any: bool, memo: &mut Memo) -> Run {
    let ask = &mut asker(conditions, &checker.alphabet, text, memo);
    match &checker.dfa {
        Some(dfa) => dfa.view(checker.packed_alphabet()).run(checker.side, text, at, any, ask),
        None if any => check_by_nfa(&checker.packed_nfa(), checker.side, text, at, &mut [], ask),
        None => simulate::run_anchored(&Answered::new(&checker.packed_nfa(), ask), text, at, any, &mut []),
    }
}
