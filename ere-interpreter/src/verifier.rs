//! Runs a verifier from its data. Each arm here is the call that the generator prints for the same variant.

use ere_core::program::{Anchored, Automaton, Branch, Fallback, FallbackEngine, Verifier};
use ere_runtime::engine::automata::anchored::Run;
use ere_runtime::engine::prefilter::filter::Everywhere;
use ere_runtime::engine::search::guard::Guard;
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

/// The engine's search loop for `verifier`, behind `filter`.
pub fn searcher<F>(filter: F, verifier: &Verifier) -> Searcher<'_, F, RunFn<'_>, FallbackFn<'_>> {
    Searcher {
        filter,
        automaton: verifier.tries_starts.then(|| automaton(&verifier.automaton)),
        fallback: verifier.fallback.as_ref().map(|own| fallback(own, &verifier.automaton)),
        prices: verifier.prices(),
        leading: (!verifier.leading.is_empty()).then_some(Skip { by: skip_while, bytes: &verifier.leading }),
        boundary_from: verifier.aligns_starts.then_some(boundary_from),
    }
}

pub fn automaton(automaton: &Automaton) -> RunFn<'_> {
    anchored(&automaton.anchored, automaton)
}

fn anchored<'a>(form: &'a Anchored, automaton: &'a Automaton) -> RunFn<'a> {
    let (alphabet, is_leftmost_first) = (automaton.packed_alphabet(), automaton.nfa.is_leftmost_first);
    match form {
        Anchored::Direct(_, table) | Anchored::Table(_, table) => {
            Box::new(|text, at, any| table.view(alphabet).run(text, at, any))
        }
        Anchored::Split(split) => {
            let branches = Vec::from_iter(split.branches.iter().map(branch));
            Box::new(move |text, at, any| split::Split { branches: &branches, is_leftmost_first }.run(text, at, any))
        }
        Anchored::BitParallel(masks) => Box::new(|text, at, any| masks.view(alphabet).run(text, at, any)),
        Anchored::Screened(masks) => {
            let simulation = anchored(&Anchored::Nfa, automaton);
            Box::new(move |text, at, any| masks.view(alphabet).screen(&simulation, text, at, any))
        }
        Anchored::Nfa => {
            Box::new(|text, at, any| simulate::run_anchored(&automaton.packed_nfa(), text, at, any, &mut []))
        }
        Anchored::Relaxed(relaxed, exact) => {
            let exact = anchored(exact, automaton);
            Box::new(move |text, at, any| {
                relaxed.table.view(alphabet).run_relaxed(relaxed.exact, &exact, text, at, any)
            })
        }
    }
}

/// The part of `fallback` that runs from every start at once.
pub fn linear<'a>(fallback: &'a Fallback, automaton: &'a Automaton) -> FallbackFn<'a> {
    let alphabet = automaton.packed_alphabet();
    let required: Vec<&[(u8, u8)]> = fallback.required.iter().map(Vec::as_slice).collect();
    Box::new(move |text: &[u8], start: usize, any: bool, guard: &mut Guard| {
        guard.require(text, start, &required)?;
        match &fallback.engine {
            FallbackEngine::Unanchored(dfa) => {
                let (forward, reverse) = (&dfa.forward.view(alphabet), &dfa.reverse.view(alphabet));
                UnanchoredDfa { forward, reverse }.run(text, start, any, guard)
            }
            FallbackEngine::Dfa(table) => simulate::run(&table.view(alphabet), text, start, any, guard, &mut []),
            FallbackEngine::Nfa => simulate::run(&automaton.packed_nfa(), text, start, any, guard, &mut []),
            FallbackEngine::Screened(masks) => {
                simulate::run_screened(&automaton.packed_nfa(), &masks.view(alphabet), text, start, any, guard, &mut [])
            }
        }
    })
}

fn fallback<'a>(fallback: &'a Fallback, automaton: &'a Automaton) -> FallbackFn<'a> {
    let (linear, is_leftmost_first) = (linear(fallback, automaton), automaton.nfa.is_leftmost_first);
    let (Anchored::Split(split), true) = (&automaton.anchored, fallback.by_branches) else { return linear };
    let branches = Vec::from_iter(split.branches.iter().map(branch));
    Box::new(move |text, start, any, guard| {
        let whole = split::Split { branches: &branches, is_leftmost_first };
        whole.search(&split.pairs.view(), &linear, |_, _| (), text, start, any, guard)
    })
}

pub fn branch(Branch { head, is_anchored, verifier }: &Branch) -> split::Branch<'_, RunFn<'_>, FallbackFn<'_>> {
    split::Branch { head: head.view(), is_anchored: *is_anchored, searcher: searcher(Everywhere, verifier) }
}
