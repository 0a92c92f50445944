//! The automaton of each tier, and the choice among them.

use super::alphabet::Alphabet;
use super::bit_parallel::BitParallel;
use super::dfa::Dfa;
use super::nfa::Nfa;
use super::relaxed::{Relaxed, has_large_count};
use super::subset::{Budget, minimal_dfa};
use super::table::Table;
use super::thompson;
use crate::hir::Hir;
use crate::split::Split;
use crate::{Diagnostic, Mechanism, Options, Tier};
use ere_runtime::engine::span::NONE;
use std::rc::Rc;

/// With more characters than this, a step on bit masks takes longer than one of a branch's DFA and its filter.
const FEWEST_SPLIT_CHARACTERS: usize = 256;

/// Direct code of this size takes rustc about 20 ms, and makes a set of user agents a third quicker.
const MOST_DIRECT_BRANCH_STATES: usize = 64;

/// All that decides a start.
#[derive(Clone, Debug)]
pub struct Automata {
    /// The tree that they were made from.
    pub tree: Rc<Hir>,
    /// The classes of characters.
    pub alphabet: Alphabet,
    /// Thompson's NFA.
    pub nfa: Nfa,
    /// The automaton of the tier.
    pub engine: Engine,
    /// Decides the short runs, where that is an NFA.
    pub relaxed: Option<Relaxed>,
}

/// The automaton of each [`Tier`].
#[derive(Clone, Debug)]
pub enum Engine {
    /// The minimal DFA, to be written as code. The table serves the guard.
    Direct(Dfa, Table),
    /// The minimal DFA, to be run from the table.
    Table(Dfa, Table),
    /// Automata for each branch.
    Split(Split),
    /// The NFA as bit masks. Where it has an order of preference, they only say whether there is a match.
    BitParallel(BitParallel),
    /// The NFA itself.
    Nfa,
}

impl Engine {
    /// Its tier.
    pub fn tier(&self) -> Tier {
        match self {
            Engine::Direct(..) => Tier::Direct,
            Engine::Table(..) => Tier::Table,
            Engine::Split(_) => Tier::Split,
            Engine::BitParallel(_) => Tier::BitParallel,
            Engine::Nfa => Tier::Nfa,
        }
    }

    /// The minimal DFA, in the tiers that have one.
    pub fn dfa(&self) -> Option<&Dfa> {
        match self {
            Engine::Direct(dfa, _) | Engine::Table(dfa, _) => Some(dfa),
            Engine::Split(_) | Engine::BitParallel(_) | Engine::Nfa => None,
        }
    }
}

/// What automata are for.
#[derive(Clone, Copy, Debug)]
pub enum Purpose<'a> {
    /// Searching for a pattern, which has this tree before it is simplified.
    Search(&'a Hir),
    /// A full match, where the search finds another than the longest. Few programs call it, so it gets no direct code.
    FullMatch,
    /// One of many branches, which gets only a small DFA.
    Branch { may_be_direct: bool },
}

/// A tree's automata before a tier is chosen.
pub struct Draft<'a> {
    tree: Rc<Hir>,
    options: &'a Options,
    /// The classes of characters.
    pub alphabet: Alphabet,
    nfa: Nfa,
    /// The minimal DFA, if it is wanted and within its budget.
    pub dfa: Option<Dfa>,
}

impl<'a> Draft<'a> {
    /// For a tree without groups. It `is_ordered` if its preferred match is wanted, and not its longest.
    pub fn new(tree: Rc<Hir>, is_ordered: bool, purpose: Purpose, options: &'a Options) -> Result<Self, Diagnostic> {
        let alphabet = Alphabet::new([&*tree], options)?;
        let nfa = build_nfa(&tree, &alphabet, is_ordered, options);
        let budget = match (purpose, options.tier) {
            (Purpose::Branch { .. }, _) => (!has_large_count(&tree)).then(|| Budget::modest(&nfa)),
            (_, Some(Tier::Split | Tier::BitParallel | Tier::Nfa)) if !options.perl => None,
            _ => Some(Budget::for_nfa(&nfa)),
        };
        let dfa = budget.and_then(|budget| minimal_dfa(&nfa, &alphabet, budget));
        Ok(Draft { tree, options, alphabet, nfa, dfa })
    }

    /// The fastest tier that fits, unless the options force one.
    pub fn finish(self, purpose: Purpose) -> Result<Automata, Diagnostic> {
        let Draft { tree, options, alphabet, nfa, dfa } = self;
        let forced = match purpose {
            Purpose::Search(_) => options.tier,
            Purpose::FullMatch | Purpose::Branch { .. } => options.tier.filter(|&tier| tier == Tier::Nfa),
        };
        let permits = |tier: Tier| forced.map_or(options.uses(Mechanism::Tier(tier)), |forced| forced == tier);
        let by_dfa = dfa.and_then(|dfa| match (Table::pack(&dfa, &alphabet)?, purpose) {
            (table, Purpose::Search(_)) if permits(Tier::Direct) && dfa.fits_direct_code() => {
                Some(Engine::Direct(dfa, table))
            }
            (table, Purpose::Branch { may_be_direct: true }) if dfa.states.len() <= MOST_DIRECT_BRANCH_STATES => {
                Some(Engine::Direct(dfa, table))
            }
            (table, _) => permits(Tier::Table).then_some(Engine::Table(dfa, table)),
        });
        let may_split =
            forced.map_or(!options.plain && nfa.char_nodes() >= FEWEST_SPLIT_CHARACTERS, |tier| tier == Tier::Split);
        let split = || match purpose {
            Purpose::Search(lowered) if may_split && permits(Tier::Split) => {
                Split::new(lowered, nfa.is_leftmost_first, options)
            }
            _ => None,
        };
        let longest = || tree.bytes(alphabet.utf8).max.unwrap_or(NONE);
        let masks = || permits(Tier::BitParallel).then(|| BitParallel::new(&nfa, &alphabet, longest())).flatten();
        let engine = by_dfa.or_else(|| split().map(Engine::Split)).or_else(|| masks().map(Engine::BitParallel));
        let engine = engine.or(permits(Tier::Nfa).then_some(Engine::Nfa)).ok_or_else(|| over_limit(forced))?;
        let may_relax = matches!(engine, Engine::BitParallel(_) | Engine::Nfa)
            && forced.is_none()
            && options.uses(Mechanism::RelaxedDfa)
            && !matches!(purpose, Purpose::FullMatch);
        let build = |tree: &Hir| build_nfa(tree, &alphabet, nfa.is_leftmost_first, options);
        let relaxed = may_relax.then(|| Relaxed::new(&tree, &alphabet, &build)).flatten();
        Ok(Automata { tree, alphabet, nfa, engine, relaxed })
    }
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
