//! Keeps the cost of failed starts down: it chooses what a failure skips, and what takes over when the guard trips.

use super::tiers::backtracker;
use crate::automata::alphabet::Alphabet;
use crate::automata::dfa::Dfa;
use crate::automata::overlap::failures_cover_later_starts;
use crate::automata::sieve::Sieve;
use crate::automata::unanchored::UnanchoredDfa;
use crate::automata::waste::Waste;
use crate::byteset::ByteSet;
use crate::charset::{CharRange, CharSet};
use crate::hir::{self, Hir, Look};
use crate::program::{Anchored, Automaton, Fallback, FallbackEngine, Verifier};
use crate::unicode::NamedClass;
use crate::{Mechanism, Options, limits, unicode};
use ere_runtime::engine::automata::alphabet::WORD;
use ere_runtime::engine::search::guard::STACK_STATES;
use ere_runtime::engine::search::simulate::scratch_words;

/// Cycles for a step of the unanchored DFA: a load, a shift and an add that wait for one another.
pub(crate) const UNANCHORED_COST: f64 = 6.0;
/// Most starts that a filter proposes for a shorter pattern have a match.
pub(crate) const FEWEST_RETRIED: usize = 3;
/// A run that passes so many starts in vain costs more than the one step for each of a DFA that runs from all of them.
const FEW_STARTS: usize = 6;
/// From so many on, that DFA is worth the size of one that finds the match too.
const MANY_STARTS: usize = 16;
/// Retrying a pattern of so many characters from every start is at worst a few times slower than one pass.
const LONGEST_RETRIED: usize = 32;
/// Each range of a set costs three instructions for each vector of text.
const MOST_RANGES: usize = 8;
/// Each required set may take a pass over the text.
const MOST_REQUIRED: usize = 3;

/// A verifier with no fallback, for a search that bounds its own waste.
pub(crate) fn unguarded(hir: &Hir, automaton: Automaton, options: &Options) -> Verifier {
    let (leading, aligns_starts) = (leading_run(hir, options), aligns_starts(hir, options));
    let may_resume = automaton.backtracker.is_none() && !options.plain && options.uses(Mechanism::Resuming);
    let dfa = automaton.anchored.dfa().filter(|_| may_resume && !hir.starts_with(hir::text_start()));
    let resumes = dfa.is_some_and(|dfa| failures_cover_later_starts(dfa, &automaton.alphabet));
    Verifier { automaton, tries_starts: true, fallback: None, leading, resumes, aligns_starts }
}

/// The verifier for the simplified tree `hir`, behind a filter of this `cost`. The automaton was made from `tree`.
/// Plain code gets only what linear time needs.
pub(crate) fn guarded(hir: &Hir, tree: &Hir, mut automaton: Automaton, cost: f64, options: &Options) -> Verifier {
    let sieve = |alphabet: &Alphabet| {
        (!options.plain && options.uses(Mechanism::Sieve)).then(|| Sieve::new(tree, alphabet)).flatten()
    };
    if hir.starts_with(hir::text_start()) {
        automaton.sieve = automaton.is_dense().then(|| sieve(&automaton.alphabet)).flatten();
        return unguarded(hir, automaton, options);
    }
    let mut verifier = Verifier { leading: leading(hir, cost, options), ..unguarded(hir, automaton, options) };
    let (engine, automaton) = (engine(tree, &verifier, cost, options), &verifier.automaton);
    let is_slow = match engine {
        Some(FallbackEngine::Unanchored(_)) => false,
        Some(_) => true,
        None => automaton.backtracker.is_some() || !options.plain && has_dear_retries(&verifier, cost),
    };
    let may_retry = engine.is_none() && tree.chars().max.is_some_and(|most| most <= LONGEST_RETRIED);
    let own = || backtracker(tree, &automaton.alphabet, &automaton.nfa, options).filter(|own| !own.is_dense);
    let backtracker = automaton.backtracker.clone();
    let backtracker =
        backtracker.or_else(|| (is_slow && !may_retry && automaton.anchored.dfa().is_some()).then(own).flatten());
    let sieve = is_slow.then(|| sieve(&automaton.alphabet)).flatten();
    let engine = engine.or((sieve.is_some() || backtracker.is_some()).then_some(FallbackEngine::Retry));
    verifier.fallback = engine.map(|engine| {
        let looks_first = !options.plain && options.uses(Mechanism::RequiredBytes);
        let required = if looks_first { required(hir, !options.bytes) } else { Vec::new() };
        Fallback { required, sieve, backtracker, engine, by_branches: false }
    });
    verifier
}

/// Whether a filter of this `cost` proposes most starts, or a run of the minimal DFA can fail after it has passed other
/// starts, which are then tried one by one.
fn has_dear_retries(Verifier { automaton, resumes, leading, .. }: &Verifier, cost: f64) -> bool {
    let is_dear = |waste: Waste| waste.passes_starts(FEW_STARTS, &skipped(leading)) || waste.often_passes_a_start();
    let has_long_runs = |dfa: &Dfa| {
        cost > UNANCHORED_COST && dfa.states.len() > FEW_STARTS || is_dear(Waste::new(dfa, &automaton.alphabet))
    };
    !resumes && automaton.anchored.dfa().is_some_and(has_long_runs)
}

fn skipped(leading: &[(u8, u8)]) -> CharSet {
    CharSet::new(leading.iter().map(|&(low, high)| CharRange::new(low.into(), high.into())).collect())
}

/// Decides [`Verifier::aligns_starts`].
pub(crate) fn aligns_starts(hir: &Hir, options: &Options) -> bool {
    let may_split = options.builder.splits_characters && hir.empty_contexts() == Look::ALWAYS && !hir.has_tests();
    !options.bytes && hir.chars().min == 0 && !may_split
}

/// Decides [`Verifier::leading`], behind a filter of this `cost`.
pub(crate) fn leading(hir: &Hir, cost: f64, options: &Options) -> Vec<(u8, u8)> {
    if !options.uses(Mechanism::LeadingRun) {
        return Vec::new();
    }
    let (run, outside_words) = (leading_run(hir, options), Look::new(|before, after| before != WORD || after != WORD));
    let may_skip_words = !options.plain && cost > UNANCHORED_COST / 2.0 && options.builder.line_terminator == b'\n';
    if run.is_empty() && may_skip_words && hir.starts_with(outside_words) {
        return ByteSet::narrow(&unicode::named(NamedClass::Word, true), true).ranges();
    }
    run
}

fn leading_run(hir: &Hir, options: &Options) -> Vec<(u8, u8)> {
    let leading = hir.leading_repeat().map(|set| ByteSet::narrow(set, !options.bytes).ranges());
    leading.filter(|ranges| ranges.len() <= MOST_RANGES).unwrap_or_default()
}

/// What takes over from `verifier`, unless retries are linear and quick by themselves.
fn engine(tree: &Hir, verifier: &Verifier, cost: f64, options: &Options) -> Option<FallbackEngine> {
    let (Automaton { alphabet, nfa, anchored, .. }, lengths) = (&verifier.automaton, tree.chars());
    let (dfa, table) = match anchored {
        Anchored::Direct(dfa, table) | Anchored::Table(dfa, table) => (dfa, table),
        Anchored::Asking { .. } if lengths.max.is_some() && !verifier.automaton.needs_memo() => return None,
        Anchored::Asking { dfa, .. } if fits_stack(dfa.states.len()) => {
            return Some(FallbackEngine::Asking(dfa.clone()));
        }
        _ if nfa.has_tests() => return Some(FallbackEngine::Nfa),
        // Bit masks alone need no heap, so a guard that only adds speed must not bring one in.
        Anchored::BitParallel(_) if lengths.max.is_some() && !fits_stack(nfa.nodes.len()) => return None,
        _ => return Some(FallbackEngine::Nfa),
    };
    // Only a match that is the longest is sure to be the last that starts in a leading run.
    let skipped = skipped(if nfa.is_leftmost_first { &[] } else { &verifier.leading });
    let waste = Waste::new(dfa, alphabet);
    let is_needed = lengths.max.is_none() && waste.needs_guard(&skipped, verifier.resumes);
    let pays = || cost > UNANCHORED_COST && lengths.min >= FEWEST_RETRIED || waste.passes_starts(MANY_STARTS, &skipped);
    if lengths.min > 0
        && !options.plain
        && options.uses(Mechanism::UnanchoredDfa)
        && (is_needed || !verifier.resumes && pays())
        && let Some(unanchored) = UnanchoredDfa::new(tree, dfa, alphabet, &waste.endless())
    {
        return Some(FallbackEngine::Unanchored(Box::new(unanchored)));
    }
    is_needed.then(|| FallbackEngine::Dfa(table.clone()))
}

/// Whether `verifier`, which has no tests, may simulate more states than fit the stack.
pub(super) fn needs_heap(Verifier { automaton, fallback, .. }: &Verifier) -> bool {
    let is_nfa_large = !fits_stack(automaton.nfa.nodes.len());
    matches!(automaton.anchored, Anchored::Nfa | Anchored::Screened(_)) && is_nfa_large
        || match fallback.as_ref().map(|fallback| &fallback.engine) {
            Some(FallbackEngine::Dfa(table)) => !fits_stack(table.states()),
            Some(FallbackEngine::Nfa) => is_nfa_large,
            _ => false,
        }
}

/// Whether a simulation of so many states works without a heap.
pub fn fits_stack(states: usize) -> bool {
    states <= STACK_STATES && scratch_words(states) * 8 <= limits::STACK_SCRATCH
}

/// The first bytes of the last few classes that every match has. A run that fails has mostly seen the earlier ones.
fn required(hir: &Hir, utf8: bool) -> Vec<Vec<(u8, u8)>> {
    let mut sets = Vec::new();
    for set in hir.sequence().iter().skip(1).rev().filter(|part| part.chars().min > 0).filter_map(Hir::repeated_set) {
        let ranges = ByteSet::leads(set, utf8).ranges();
        if (1..=MOST_RANGES).contains(&ranges.len()) && !sets.contains(&ranges) {
            sets.push(ranges);
        }
        if sets.len() == MOST_REQUIRED {
            break;
        }
    }
    sets
}
