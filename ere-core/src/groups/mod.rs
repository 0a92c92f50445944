//! Chooses how to find the groups of a match whose start and end are known.
//!
//! Each group has two *slots*, for its start and its end. A slot at a fixed distance from an end of
//! the match, or from another slot, is worked out afterwards. Every other slot gets a *tag*, which
//! an automaton sets as it reads the match.

mod branches;
pub mod detours;
mod known_tests;
mod offsets;
mod optimize;
pub mod tagged_dfa;
pub mod tagged_table;

use crate::automata::alphabet::Alphabet;
use crate::automata::backtracker::Backtracker;
use crate::automata::conditions::Checker;
use crate::automata::nfa::TaggedNfa;
use crate::automata::subset::{Budget, minimal_dfa};
use crate::automata::table::Table;
use crate::automata::thompson;
use crate::hir::{Hir, Side, Test};
use crate::simplify::simplify;
use crate::{Diagnostic, Options, Tier, limits};
pub use offsets::Slot;
use optimize::fits_direct_code;
use rustc_hash::FxHashSet;
use tagged_dfa::TaggedDfa;
use tagged_table::TaggedTable;

/// How a pattern's groups are found.
#[derive(Clone, Debug)]
pub struct Groups {
    /// Two slots for each group, including group 0.
    pub slots: Vec<Slot>,
    /// How many tags the slots use.
    pub tags: usize,
    pub engine: GroupEngine,
    /// The looks that have groups. The engine only marks where each stood.
    pub insides: Vec<Inside>,
    /// Whether the pattern has tests. The engine may lack some of them, and so must be given the end of the match.
    pub has_tests: bool,
}

/// How the groups inside a look are found.
#[derive(Clone, Debug)]
pub struct Inside {
    /// The number of its first group.
    pub first: usize,
    /// Its match starts so many characters before the look's position.
    pub chars_back: usize,
    /// Finds the end of that match.
    pub checker: Checker,
    /// Its groups, as if it were the whole pattern.
    pub groups: Groups,
}

/// The automaton that sets the tags.
#[derive(Clone, Debug)]
pub enum GroupEngine {
    /// No automaton is needed, because every slot is at a fixed offset.
    Offsets,
    /// A tagged DFA as direct code.
    Dfa(Alphabet, TaggedDfa),
    /// A tagged DFA as a table.
    Table(Alphabet, TaggedTable),
    /// A simulation of the tagged NFA, for the matches that a backtracker gives up on.
    Nfa(Alphabet, TaggedNfa, Option<Backtracker>),
    /// The engine of whichever branch matched. Each branch has its own slots and tags.
    Branches(Box<ByBranch>),
}

/// The tables of the engine's `ByBranch`.
#[derive(Clone, Debug)]
pub struct ByBranch {
    pub alphabet: Alphabet,
    pub table: Table,
    pub winners: Vec<u8>,
    /// The number of each branch's first group, and its groups as if it were the whole pattern.
    pub branches: Vec<(usize, Groups)>,
}

impl ByBranch {
    /// Builds the engine, if `hir` is an alternation whose DFA fits and whose branches have few groups.
    ///
    /// In both dialects, the groups of a match are those of the first branch that matches exactly that text.
    fn new(hir: &Hir, options: &Options) -> Option<ByBranch> {
        let branches = branches::separate(hir)?;
        let simplified: Vec<Hir> = branches.iter().map(|branch| simplify(&branch.tree)).collect();
        let alphabet = Alphabet::new(&simplified, options).ok()?;
        let nfa = thompson::build(&simplified, &alphabet);
        let dfa = minimal_dfa(&nfa, &alphabet, Budget::for_nfa(&nfa))?;
        let cell = |branch: Option<u32>| branch.map_or(u16::MAX, |branch| branch as u16).to_le_bytes();
        let winners = dfa.states.iter().flat_map(|state| state.accepts).flat_map(cell).collect();
        let branches = branches
            .iter()
            .map(|branch| Some((branch.first, Groups::together(&branch.tree, 1 + branch.count, options).ok()?)))
            .collect::<Option<_>>()?;
        Some(ByBranch { table: Table::pack(&dfa, &alphabet)?, alphabet, winners, branches })
    }
}

impl Groups {
    fn of(slots: Vec<Slot>, tags: usize, engine: GroupEngine) -> Groups {
        Groups { slots, tags, engine, insides: Vec::new(), has_tests: false }
    }

    /// Chooses the cheapest way to find `count` groups. `hir` must not have been simplified. A
    /// count of 1 asks for group 0 alone.
    ///
    /// A forced tier also forces the engine. The tiers with a DFA use the tagged DFA if it fits,
    /// `split` goes by branch, and the other tiers use simulation.
    pub fn new(hir: &Hir, count: usize, options: &Options) -> Result<Groups, Diagnostic> {
        if count > 1 && hir.has_tests() {
            return Groups::with_tests(hir, 1, count, options);
        }
        let by_branch = || {
            let engine = GroupEngine::Branches(Box::new(ByBranch::new(hir, options)?));
            Some(Groups::of(Vec::new(), 0, engine))
        };
        match options.tier {
            _ if count == 1 => Groups::together(hir, count, options),
            Some(Tier::Direct | Tier::Table | Tier::BitParallel | Tier::Nfa) => Groups::together(hir, count, options),
            None if count <= 1 + limits::INLINE_GROUPS => {
                let groups = Groups::together(hir, count, options)?;
                let is_slow = match groups.engine {
                    GroupEngine::Table(..) => !options.is_interpreted,
                    ref engine => matches!(engine, GroupEngine::Nfa(..)),
                };
                Ok(is_slow.then(by_branch).flatten().unwrap_or(groups))
            }
            _ => by_branch().map_or_else(|| Groups::together(hir, count, options), Ok),
        }
    }

    /// The groups of `hir`, among which the one with the number `base` counts as group 1.
    fn with_tests(hir: &Hir, base: usize, count: usize, options: &Options) -> Result<Groups, Diagnostic> {
        // Without its tests, the pattern might prefer a match that ends elsewhere.
        let outer = Groups::together(
            &known_tests::without_known(hir).renumbered(base),
            count,
            &Options { longest: true, ..options.clone() },
        )?;
        let (mut insides, mut seen) = (Vec::new(), FxHashSet::default());
        for Test { condition, inside, .. } in hir.tests() {
            let Some(inside) = inside.as_ref().filter(|&inside| seen.insert(inside)) else { continue };
            let (first, last) = (inside.group_numbers().min().unwrap_or(1), inside.group_numbers().max().unwrap_or(0));
            insides.push(Inside {
                first: first + 1 - base,
                chars_back: if condition.side == Side::Behind { inside.chars().min } else { 0 },
                checker: Checker::for_preferred(inside, options)?,
                groups: Groups::with_tests(inside, first, 2 + last - first, options)?,
            });
        }
        Ok(Groups { insides, has_tests: true, ..outer })
    }

    /// The engine that is quickest to build: a simulation. `alphabet` must have the sets of `hir`, which has no tests.
    pub fn simulated(hir: &Hir, count: usize, alphabet: &Alphabet, options: &Options) -> Groups {
        let offsets::Layout { slots, tag_of_slot } = offsets::assign(hir, count, !options.bytes, true);
        let tags = tag_of_slot.iter().flatten().count();
        let engine = match tags {
            0 => GroupEngine::Offsets,
            _ => {
                let nfa = thompson::build_ordered(hir, alphabet, &tag_of_slot, options);
                GroupEngine::Nfa(alphabet.clone(), nfa, backtracker(hir, alphabet, &tag_of_slot, options))
            }
        };
        Groups::of(slots, tags, engine)
    }

    /// Builds one engine for all the groups.
    fn together(hir: &Hir, count: usize, options: &Options) -> Result<Groups, Diagnostic> {
        let offsets::Layout { slots, tag_of_slot } =
            offsets::assign(hir, count, !options.bytes, options.tier.is_none());
        let tags = tag_of_slot.iter().flatten().count();
        if tags == 0 {
            return Ok(Groups::of(slots, tags, GroupEngine::Offsets));
        }
        let alphabet = Alphabet::new([hir], options)?;
        let nfa = thompson::build_ordered(hir, &alphabet, &tag_of_slot, options);
        let wants_dfa = !matches!(options.tier, Some(Tier::BitParallel | Tier::Nfa)) && !options.always_backtracks;
        let simulated = |alphabet: Alphabet, nfa: TaggedNfa| {
            let backtracker = backtracker(hir, &alphabet, &tag_of_slot, options);
            GroupEngine::Nfa(alphabet, nfa, backtracker)
        };
        let dfa = wants_dfa.then(|| tagged_dfa::determinize(&nfa, &alphabet, tags)).flatten().map(optimize::optimize);
        let Some(dfa) = dfa else { return Ok(Groups::of(slots, tags, simulated(alphabet, nfa))) };
        let wants_code = options.tier != Some(Tier::Table) && !options.is_interpreted;
        let is_cheap = wants_code && fits_direct_code(&dfa, limits::TAGGED_DIRECT_EDGES);
        let engine = match if is_cheap { None } else { TaggedTable::pack(&dfa, &alphabet) } {
            Some(table) => GroupEngine::Table(alphabet, table),
            None if !options.is_interpreted && fits_direct_code(&dfa, limits::DIRECT_EDGES) => {
                GroupEngine::Dfa(alphabet, dfa)
            }
            None => simulated(alphabet, nfa),
        };
        Ok(Groups::of(slots, tags, engine))
    }

    /// Returns whether a match has too many groups to be kept without a heap.
    pub fn spill(&self) -> bool {
        self.slots.len() > 2 + 2 * limits::INLINE_GROUPS
    }

    /// Returns whether the engine finds the end of a match by itself, given its start.
    pub fn finds_end(&self) -> bool {
        matches!(self.engine, GroupEngine::Dfa(..) | GroupEngine::Table(..)) && !self.has_tests
    }
}

/// The backtracker that sets the tags, if its order of preference is that of the dialect.
fn backtracker(hir: &Hir, alphabet: &Alphabet, tags: &[Option<usize>], options: &Options) -> Option<Backtracker> {
    let is_right = options.is_perl() || is_row_of_repeats(hir);
    (is_right && options.may_backtrack()).then(|| Backtracker::new(hir, alphabet, tags, true)).flatten()
}

/// Whether `hir` is a sequence of repeated classes and of parts of fixed length, in any groups.
///
/// Of two ways to match such a pattern, the later end of each part makes a third. So one way has the latest end for
/// every part, and both greedy repeats and the rules of POSIX choose it.
fn is_row_of_repeats(hir: &Hir) -> bool {
    match hir {
        Hir::Concat(_) | Hir::Group { .. } => hir.children().iter().all(is_row_of_repeats),
        _ => hir.repeated_set().is_some() || hir.chars().fixed().is_some() && hir.group_numbers().next().is_none(),
    }
}
