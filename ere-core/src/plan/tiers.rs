//! Chooses the fastest tier that a pattern fits.

use crate::automata::alphabet::Alphabet;
use crate::automata::asking::{AskingDfa, Goal};
use crate::automata::backtracker::Backtracker;
use crate::automata::bit_parallel::BitParallel;
use crate::automata::dfa::Dfa;
use crate::automata::nfa::Nfa;
use crate::automata::subset::{Budget, minimal_dfa};
use crate::automata::table::Table;
use crate::automata::thompson;
use crate::byteset::ByteSet;
use crate::charset::CharSet;
use crate::frequency::Frequencies;
use crate::hir::Hir;
use crate::program::{Anchored, Automaton, Split};
use crate::{Diagnostic, Mechanism, Options, Tier, leftmost_first};

/// With more characters than this, a step on bit masks takes longer than one of a branch's DFA and its filter.
const FEWEST_SPLIT_CHARACTERS: usize = 256;

/// Direct code of this size takes rustc about 20 ms, and makes a set of user agents a third quicker.
const MOST_DIRECT_BRANCH_STATES: usize = 64;

/// A branch with so many optional rounds of a class gets no DFA. Hundreds of those would take megabytes.
const LARGE_COUNT: u32 = 48;
/// Letters, digits and marks without the space make up less of a text than this.
const LEAST_SHARE_OF_GAP: f64 = 0.85;

/// What an automaton is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Search,
    /// A full match, where the search finds another than the longest. Few programs call it, so it gets no direct code.
    FullMatch,
    /// One of many branches, which gets only a small DFA.
    Branch {
        may_be_direct: bool,
    },
}

/// A tree's automata before a tier is chosen.
pub struct Draft<'a> {
    pub tree: &'a Hir,
    options: &'a Options,
    alphabet: Alphabet,
    nfa: Nfa,
    /// The minimal DFA, if it is wanted and within its budget.
    dfa: Option<Dfa>,
    /// The same for a tree with tests.
    asking: Option<AskingDfa>,
}

impl<'a> Draft<'a> {
    /// Starts on a tree without groups. It `is_ordered` if its preferred match is wanted, and not its longest.
    pub fn new(tree: &'a Hir, is_ordered: bool, purpose: Purpose, options: &'a Options) -> Result<Self, Diagnostic> {
        let alphabet = Alphabet::new([tree], options)?;
        let nfa = build_nfa(tree, &alphabet, is_ordered, options);
        let budget = match (purpose, options.tier) {
            (Purpose::Branch { .. }, _) => (!has_large_count(tree)).then(|| Budget::modest(&nfa)),
            (_, Some(Tier::Split | Tier::BitParallel | Tier::Nfa)) if !options.is_perl() => None,
            _ => Some(Budget::for_nfa(&nfa)),
        };
        let dfa = budget.and_then(|budget| minimal_dfa(&nfa, &alphabet, budget));
        let asking =
            budget.filter(|_| nfa.has_tests()).and_then(|budget| AskingDfa::new(&nfa, &alphabet, Goal::Match, budget));
        Ok(Draft { tree, options, alphabet, nfa, dfa, asking })
    }

    /// Whether the two are known to find the same match from every start.
    pub fn finds_same_as(&self, other: &Draft) -> bool {
        let both = self.dfa.as_ref().zip(other.dfa.as_ref());
        both.is_some_and(|(own, others)| leftmost_first::are_same(own, &self.alphabet, others, &other.alphabet))
    }

    /// Takes the fastest tier that fits, other than `split`, unless the options force one.
    pub fn finish(self, purpose: Purpose) -> Result<Automaton, Diagnostic> {
        self.finish_or_split(purpose, &|_| None)
    }

    /// Like `finish`, but may call `split`, which is told whether the order of the branches counts.
    pub fn finish_or_split(
        self,
        purpose: Purpose,
        split: &dyn Fn(bool) -> Option<Split>,
    ) -> Result<Automaton, Diagnostic> {
        let Draft { tree, options, alphabet, nfa, dfa, asking } = self;
        let forced = match purpose {
            // The branches of a split pattern could not share a memo.
            Purpose::Search if options.tier == Some(Tier::Split) && tree.needs_memo() => Some(Tier::Nfa),
            Purpose::Search => options.tier,
            Purpose::FullMatch | Purpose::Branch { .. } => options.tier.filter(|&tier| tier == Tier::Nfa),
        };
        let permits = |tier: Tier| forced.map_or(options.uses(Mechanism::Tier(tier)), |forced| forced == tier);
        let by_dfa = dfa.and_then(|dfa| match (Table::pack(&dfa, &alphabet)?, purpose) {
            (table, Purpose::Search) if permits(Tier::Direct) && dfa.fits_direct_code() => {
                Some(Anchored::Direct(dfa, table))
            }
            (table, Purpose::Branch { may_be_direct: true }) if dfa.states.len() <= MOST_DIRECT_BRANCH_STATES => {
                Some(Anchored::Direct(dfa, table))
            }
            (table, _) => permits(Tier::Table).then_some(Anchored::Table(dfa, table)),
        });
        let by_dfa = by_dfa.or(asking.and_then(|dfa| {
            let is_direct = match purpose {
                Purpose::Search => permits(Tier::Direct) && dfa.fits_direct_code(),
                Purpose::Branch { may_be_direct } => may_be_direct && dfa.states.len() <= MOST_DIRECT_BRANCH_STATES,
                Purpose::FullMatch => false,
            };
            (is_direct || permits(Tier::Table)).then_some(Anchored::Asking { dfa, is_direct })
        }));
        let may_split =
            forced.map_or(!options.plain && nfa.char_nodes() >= FEWEST_SPLIT_CHARACTERS, |tier| tier == Tier::Split);
        let split = || {
            (may_split && permits(Tier::Split) && !tree.needs_memo()).then(|| split(nfa.is_leftmost_first)).flatten()
        };
        let masks = || permits(Tier::BitParallel).then(|| BitParallel::new(&nfa, &alphabet)).flatten();
        let by_masks =
            if nfa.is_leftmost_first || nfa.has_tests() { Anchored::Screened } else { Anchored::BitParallel };
        let anchored = by_dfa.or_else(|| split().map(Anchored::Split)).or_else(|| masks().map(by_masks));
        let anchored = anchored.or(permits(Tier::Nfa).then_some(Anchored::Nfa)).ok_or_else(|| over_limit(forced))?;
        let may_backtrack = purpose != Purpose::FullMatch && !matches!(anchored, Anchored::Split(_));
        let backtracker = match anchored {
            _ if options.always_backtracks => backtracker(tree, &alphabet, &nfa, options),
            Anchored::Direct(..) => None,
            Anchored::Table(..) => {
                backtracker(tree, &alphabet, &nfa, options).filter(|own| !own.is_dense && has_long_gap(tree, &alphabet))
            }
            _ => backtracker(tree, &alphabet, &nfa, options),
        };
        Ok(Automaton::new(alphabet, nfa, anchored, backtracker.filter(|_| may_backtrack)))
    }
}

/// The backtracker that finds the same matches as `nfa`, which was made from `tree`, if there may be one.
pub(super) fn backtracker(tree: &Hir, alphabet: &Alphabet, nfa: &Nfa, options: &Options) -> Option<Backtracker> {
    options.may_backtrack().then(|| Backtracker::new(tree, alphabet, &[], nfa.is_leftmost_first)).flatten()
}

/// Whether `tree` has a large count of a class that holds nearly any text. Its runs are then long enough for the vectors
/// of a backtracker to beat a table.
fn has_long_gap(tree: &Hir, alphabet: &Alphabet) -> bool {
    let frequencies = Frequencies::ordinary();
    let is_wide = |set: &CharSet| frequencies.of(&ByteSet::narrow(set, alphabet.utf8)) > LEAST_SHARE_OF_GAP;
    counted_classes(tree).any(is_wide)
}

/// Whether a bound on a repeat would give the DFA of `tree` many times the states that it has without it.
pub(crate) fn has_large_count(tree: &Hir) -> bool {
    counted_classes(tree).next().is_some()
}

/// The classes that `tree` repeats with a large count.
fn counted_classes(tree: &Hir) -> impl Iterator<Item = &CharSet> {
    let is_large = |node: &&Hir| matches!(**node, Hir::Repeat { min, max: Some(max), .. } if max - min >= LARGE_COUNT);
    tree.nodes().filter(is_large).filter_map(Hir::repeated_set)
}

fn build_nfa(tree: &Hir, alphabet: &Alphabet, is_ordered: bool, options: &Options) -> Nfa {
    if is_ordered {
        thompson::build_ordered(tree, alphabet, &[], options).nfa
    } else {
        thompson::build([tree], alphabet)
    }
}

fn over_limit(forced: Option<Tier>) -> Diagnostic {
    let message = match forced.unwrap_or(Tier::Nfa) {
        Tier::Split => "the `split` tier takes at most 5,000 branches, and none that can match the empty text".into(),
        tier => format!("the pattern is over the limit of the `{tier}` tier"),
    };
    Diagnostic::whole(message, "do not force a tier, and the fastest one that fits is chosen")
}
