//! Runs a verifier from its data. Each arm here is the call that the generator prints for the same variant.

use crate::conditions::asker;
use ere_core::automata::backtracker::Backtracker;
use ere_core::automata::conditions::Conditions;
use ere_core::program::{Anchored, Automaton, Branch, Fallback, FallbackEngine, Verifier};
use ere_runtime::engine::automata::anchored::Run;
use ere_runtime::engine::automata::asking::{Answered, Side};
use ere_runtime::engine::automata::conditions::Memo;
use ere_runtime::engine::backtrack::backtracker;
use ere_runtime::engine::prefilter::filter::Everywhere;
use ere_runtime::engine::search::guard::{Guard, SLOW_FALLBACK};
use ere_runtime::engine::search::searcher::Searcher;
use ere_runtime::engine::search::unanchored::UnanchoredDfa;
use ere_runtime::engine::search::{simulate, split};
use ere_runtime::engine::simd::skip::{Skip, skip_while};
use ere_runtime::engine::span::Span;
use ere_runtime::engine::utf8::boundary_from;
use std::panic::RefUnwindSafe;

pub type RunFn<'a> = Box<dyn Fn(&[u8], usize, bool) -> Run + Sync + RefUnwindSafe + 'a>;
pub type FallbackFn<'a> =
    Box<dyn Fn(&[u8], usize, bool, &mut Guard) -> Result<Span, usize> + Sync + RefUnwindSafe + 'a>;

/// Like a [`RunFn`], with the memo of the search.
type AskingRunFn<'a> = Box<dyn Fn(&[u8], usize, bool, &mut Memo) -> Run + Sync + RefUnwindSafe + 'a>;

/// The engine's search loop for `verifier`, behind `filter`.
pub fn searcher<'a, F>(
    filter: F,
    verifier: &'a Verifier,
    conditions: &'a Conditions,
) -> Searcher<'a, F, RunFn<'a>, FallbackFn<'a>> {
    let mut fallback = verifier.fallback.as_ref().map(|own| fallback(own, &verifier.automaton, conditions));
    if verifier.tries_in_fallback() {
        let run = anchored(&verifier.automaton.anchored, &verifier.automaton, conditions);
        fallback = fallback.map(|linear| -> FallbackFn<'a> {
            Box::new(move |text, start, any, guard| match guard.is_tripped(start) {
                true => linear(text, start, any, guard),
                false => {
                    let run = run(text, start, any, &mut guard.scratch().memo);
                    guard.charge(start, run, verifier.prices())
                }
            })
        });
    }
    Searcher {
        filter,
        automaton: (verifier.tries_starts && !verifier.tries_in_fallback())
            .then(|| automaton(&verifier.automaton, conditions)),
        fallback,
        prices: verifier.prices(),
        leading: (!verifier.leading.is_empty()).then_some(Skip { by: skip_while, bytes: &verifier.leading }),
        resumes: verifier.resumes,
        boundary_from: verifier.aligns_starts.then_some(boundary_from),
    }
}

pub fn automaton<'a>(automaton: &'a Automaton, conditions: &'a Conditions) -> RunFn<'a> {
    let run = anchored(&automaton.anchored, automaton, conditions);
    let exact = move |text: &[u8], at: usize, any: bool| run(text, at, any, &mut Memo::default());
    let (alphabet, Some(program)) = (automaton.packed_alphabet(), &automaton.backtracker) else {
        return Box::new(exact);
    };
    let run = move |text: &[u8], at: usize, any: bool| backtracker::run(&program.view(alphabet), &exact, text, at, any);
    match &automaton.sieve {
        Some(sieve) => Box::new(move |text, at, any| sieve.with_view(alphabet, |sieve| sieve.run(&run, text, at, any))),
        None => Box::new(run),
    }
}

fn anchored<'a>(form: &'a Anchored, automaton: &'a Automaton, conditions: &'a Conditions) -> AskingRunFn<'a> {
    let (alphabet, is_leftmost_first) = (automaton.packed_alphabet(), automaton.nfa.is_leftmost_first);
    match form {
        Anchored::Direct(_, table) | Anchored::Table(_, table) => {
            Box::new(|text, at, any, _| table.view(alphabet).run(text, at, any))
        }
        Anchored::Asking { dfa, .. } => Box::new(|text, at, any, memo| {
            dfa.view(alphabet).run(Side::Ahead, text, at, any, asker(conditions, &automaton.alphabet, text, memo))
        }),
        Anchored::Split(split) => {
            let branches = Vec::from_iter(split.branches.iter().map(|one| branch(one, conditions)));
            Box::new(move |text, at, any, _| split::Split { branches: &branches, is_leftmost_first }.run(text, at, any))
        }
        Anchored::BitParallel(masks) => Box::new(|text, at, any, _| masks.view(alphabet).run(text, at, any)),
        Anchored::Screened(masks) => {
            let (simulation, has_tests) = (anchored(&Anchored::Nfa, automaton, conditions), automaton.nfa.has_tests());
            Box::new(move |text, at, any, memo| match has_tests {
                true => masks.view(alphabet).screen_tests(text, at, || simulation(text, at, any, memo)),
                false => masks.view(alphabet).screen(
                    |text, at, any| simulation(text, at, any, &mut Memo::default()),
                    text,
                    at,
                    any,
                ),
            })
        }
        Anchored::Nfa => Box::new(|text, at, any, memo| {
            let ask = &mut asker(conditions, &automaton.alphabet, text, memo);
            simulate::run_anchored(&Answered::new(&automaton.packed_nfa(), ask), text, at, any, &mut [])
        }),
    }
}

/// The part of `fallback` that runs from every start at once.
pub fn linear<'a>(fallback: &'a Fallback, automaton: &'a Automaton, conditions: &'a Conditions) -> FallbackFn<'a> {
    let alphabet = automaton.packed_alphabet();
    let required: Vec<&[(u8, u8)]> = fallback.required.iter().map(Vec::as_slice).collect();
    let exact = anchored(&automaton.anchored, automaton, conditions);
    Box::new(move |text: &[u8], start: usize, any: bool, guard: &mut Guard| {
        guard.require(text, start, &required)?;
        let sifted =
            fallback.sieve.as_ref().and_then(|own| own.with_view(alphabet, |own| own.search(text, start, any, guard)));
        let backtrack = |own: &Backtracker| backtracker::search(&own.view(alphabet), text, start, any, guard);
        if let Some(verdict) = sifted.or_else(|| fallback.backtracker.as_ref().and_then(backtrack)) {
            return verdict;
        }
        let retry = || exact(text, start, any, &mut Memo::default());
        if let Some(verdict) = fallback.retries_first().then(|| guard.retry(start, retry)).flatten() {
            return verdict;
        }
        guard.with_memo(|guard, memo| {
            let ask = &mut asker(conditions, &automaton.alphabet, text, memo);
            match &fallback.engine {
                FallbackEngine::Retry => guard.charge(start, retry(), SLOW_FALLBACK),
                FallbackEngine::Unanchored(dfa) => {
                    let (forward, reverse) = (&dfa.forward.view(alphabet), &dfa.reverse.view(alphabet));
                    UnanchoredDfa { forward, reverse }.run(text, start, any, guard)
                }
                FallbackEngine::Dfa(table) => simulate::run(&table.view(alphabet), text, start, any, guard, &mut []),
                FallbackEngine::Asking(dfa) => {
                    simulate::run(&Answered::new(&dfa.view(alphabet), ask), text, start, any, guard, &mut [])
                }
                FallbackEngine::Nfa => {
                    simulate::run(&Answered::new(&automaton.packed_nfa(), ask), text, start, any, guard, &mut [])
                }
            }
        })
    })
}

fn fallback<'a>(fallback: &'a Fallback, automaton: &'a Automaton, conditions: &'a Conditions) -> FallbackFn<'a> {
    let (linear, is_leftmost_first) = (linear(fallback, automaton, conditions), automaton.nfa.is_leftmost_first);
    let (Anchored::Split(split), true) = (&automaton.anchored, fallback.by_branches) else { return linear };
    let branches = Vec::from_iter(split.branches.iter().map(|one| branch(one, conditions)));
    Box::new(move |text, start, any, guard| {
        let whole = split::Split { branches: &branches, is_leftmost_first };
        whole.search(&split.pairs.view(), &linear, |_, _| (), text, start, any, guard)
    })
}

pub fn branch<'a>(
    branch @ Branch { head, is_anchored, is_loose, verifier }: &'a Branch,
    conditions: &'a Conditions,
) -> split::Branch<'a, RunFn<'a>, FallbackFn<'a>> {
    split::Branch {
        head: head.view(),
        is_anchored: *is_anchored,
        is_loose: *is_loose,
        searches_quickly: branch.searches_quickly(),
        searcher: searcher(Everywhere, verifier, conditions),
    }
}
