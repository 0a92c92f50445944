//! What keeps the cost of failed starts down: skipping, the guard, and what takes over when it trips.

use super::guard::Waste;
use crate::automata::tiers::{Automata, Engine};
use crate::automata::unanchored::UnanchoredDfa;
use crate::byteset::ByteSet;
use crate::charset::{CharRange, CharSet};
use crate::hir::{self, Hir, Look};
use crate::unicode::NamedClass;
use crate::{Mechanism, Options, limits, unicode};
use ere_runtime::engine::automata::alphabet::WORD;
use ere_runtime::engine::search::guard::{Prices, QUICK_FALLBACK, SLOW_FALLBACK, STACK_STATES};
use ere_runtime::engine::search::simulate::scratch_words;

/// Cycles for a step of the unanchored DFA: a load, a shift and an add that wait for one another.
const UNANCHORED_COST: f64 = 6.0;
/// Most starts that a filter proposes for a shorter pattern have a match.
const FEWEST_RETRIED: usize = 3;
/// Each range of a set costs three instructions for each vector of text.
const MOST_RANGES: usize = 8;
/// Each required set may take a pass over the text.
const MOST_REQUIRED: usize = 3;

/// How to go on after a failure.
#[derive(Clone, Debug, Default)]
pub struct Retries {
    /// Bytes whose whole run one failure rules out: those of a repeat that opens the pattern, or those of
    /// words if no match starts inside one.
    pub leading: Vec<(u8, u8)>,
    /// Whether there is a guard. There always is where retries could be quadratic.
    pub is_guarded: bool,
    /// Takes over when it trips, in place of a simulation.
    pub unanchored: Option<Box<UnanchoredDfa>>,
    /// Sets of bytes that every match has. They are looked for first.
    pub required: Vec<Vec<(u8, u8)>>,
}

impl Retries {
    /// For a search that bounds its own waste.
    pub fn unguarded(hir: &Hir, utf8: bool) -> Retries {
        let leading = leading_repeat(hir).map(|set| ByteSet::narrow(set, utf8).ranges());
        Retries {
            leading: leading.filter(|ranges| ranges.len() <= MOST_RANGES).unwrap_or_default(),
            ..Retries::default()
        }
    }

    /// For a branch of a set, which is seldom searched for by itself.
    pub fn for_branch(automata: &Automata) -> Retries {
        Retries::new(&automata.tree, automata, Some(0.0), &Options::default())
    }

    /// For a simplified tree, whose filter has this cost. Plain code has none, and gets only what linear time needs.
    pub fn new(hir: &Hir, automata: &Automata, filter_cost: Option<f64>, options: &Options) -> Retries {
        let (Automata { tree, alphabet, nfa, engine, .. }, lengths) = (automata, hir.chars());
        let mut retries = Retries::unguarded(hir, alphabet.utf8);
        if hir.starts_with(hir::text_start()) {
            return retries;
        }
        let outside_words = Look::new(|before, after| before != WORD || after != WORD);
        if retries.leading.is_empty()
            && hir.starts_with(outside_words)
            && filter_cost.is_some_and(|cost| cost > UNANCHORED_COST / 2.0)
        {
            retries.leading = ByteSet::narrow(&unicode::named(NamedClass::Word, true), true).ranges();
        }
        if !options.uses(Mechanism::LeadingRun) {
            retries.leading.clear();
        }
        if let Some(dfa) = engine.dfa() {
            // Only a match that is the longest is sure to be the last that starts in a leading run.
            let skipped = retries.leading.iter().filter(|_| !nfa.is_leftmost_first);
            let skipped = CharSet::new(skipped.map(|&(low, high)| CharRange::new(low.into(), high.into())).collect());
            let waste = Waste::new(dfa, alphabet);
            retries.is_guarded = lengths.max.is_none() && waste.needs_guard(&skipped);
            let pays = |cost: f64| {
                retries.is_guarded
                    || cost > UNANCHORED_COST && lengths.min >= FEWEST_RETRIED
                    || waste.passes_many_starts(&skipped)
            };
            if lengths.min > 0 && options.uses(Mechanism::UnanchoredDfa) && filter_cost.is_some_and(pays) {
                retries.unanchored = UnanchoredDfa::new(tree, dfa, alphabet, &waste.endless()).map(Box::new);
                retries.is_guarded |= retries.unanchored.is_some();
            }
        } else {
            // Bit masks alone need no heap, so a guard that only adds speed must not bring one in.
            let has_masks_only = matches!(engine, Engine::BitParallel(_)) && !nfa.is_leftmost_first;
            retries.is_guarded = !has_masks_only || lengths.max.is_none() || fits_stack(nfa.nodes.len());
        }
        if retries.is_guarded && filter_cost.is_some() && options.uses(Mechanism::RequiredBytes) {
            retries.required = required(hir, alphabet.utf8);
        }
        retries
    }

    /// What the guard charges.
    pub fn prices(&self) -> Prices {
        if self.unanchored.is_some() { QUICK_FALLBACK } else { SLOW_FALLBACK }
    }
}

/// Whether a simulation of so many states works without a heap.
pub fn fits_stack(states: usize) -> bool {
    states <= STACK_STATES && scratch_words(states) * 8 <= limits::STACK_SCRATCH
}

/// The class of an unbounded repeat that opens the pattern.
pub(super) fn leading_repeat(hir: &Hir) -> Option<&CharSet> {
    if let [first @ Hir::Repeat { max: None, .. }, _, ..] = hir.sequence() { first.repeated_set() } else { None }
}

/// The first bytes of the last few classes that every match has. A run that fails has mostly seen the earlier ones.
fn required(hir: &Hir, utf8: bool) -> Vec<Vec<(u8, u8)>> {
    let mut sets = Vec::new();
    for set in hir.sequence().iter().skip(1).rev().filter(|part| part.chars().min > 0).filter_map(Hir::repeated_set) {
        let firsts = ByteSet::encodings(set, utf8).iter().fold(ByteSet::default(), |all, bytes| all.union(&bytes[0]));
        let ranges = firsts.ranges();
        if (1..=MOST_RANGES).contains(&ranges.len()) && !sets.contains(&ranges) {
            sets.push(ranges);
        }
        if sets.len() == MOST_REQUIRED {
            break;
        }
    }
    sets
}
