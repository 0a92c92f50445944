//! How to find the groups of a match whose start and end are known.
//!
//! Each group has two *slots*, for its start and its end. A slot at a fixed distance from an end
//! of the match or from another slot is worked out afterwards; each other slot gets a *tag*, which
//! an automaton sets as it reads the match.

pub mod branches;
pub mod detours;
mod offsets;
mod optimize;
pub mod tagged_dfa;
pub mod tagged_table;

use crate::automata::alphabet::Alphabet;
use crate::automata::nfa::TaggedNfa;
use crate::automata::thompson;
use crate::hir::Hir;
use crate::{Diagnostic, Options, Tier, limits};
use branches::ByBranch;
use optimize::fits_direct_code;
use tagged_dfa::TaggedDfa;
use tagged_table::TaggedTable;

/// Where the value of a slot comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// So many bytes after the start of the match.
    AfterStart(usize),
    /// So many bytes before its end.
    BeforeEnd(usize),
    /// So many bytes after a tag. Only a tag that is always set has others after it.
    AfterTag(usize, usize),
}

/// The way to a pattern's groups.
#[derive(Clone, Debug)]
pub struct Groups {
    /// Two for each group, group 0 included.
    pub slots: Vec<Slot>,
    /// How many tags they use.
    pub tags: usize,
    /// Sets the tags.
    pub engine: GroupEngine,
}

/// What sets the tags.
#[derive(Clone, Debug)]
pub enum GroupEngine {
    /// There are none.
    Offsets,
    /// Direct code.
    Dfa(Alphabet, TaggedDfa),
    /// The same from a table.
    Table(Alphabet, TaggedTable),
    /// Simulation.
    Nfa(Alphabet, TaggedNfa),
    /// The engine of the branch that matched, which has the slots and the tags too.
    Branches(Box<ByBranch>),
}

impl Groups {
    /// The cheapest way to the `count` groups of a tree that has not been simplified. A count of 1
    /// asks for group 0 alone.
    ///
    /// A forced tier also forces the engine: the tagged DFA, if it fits, for the tiers with a DFA,
    /// that of each branch for `split`, and simulation for the others.
    pub fn new(hir: &Hir, count: usize, options: &Options) -> Result<Groups, Diagnostic> {
        let by_branch = || {
            let engine = GroupEngine::Branches(Box::new(ByBranch::new(hir, options)?));
            Some(Groups { slots: Vec::new(), tags: 0, engine })
        };
        match options.tier {
            _ if count == 1 => Groups::together(hir, count, options),
            Some(Tier::Direct | Tier::Table | Tier::BitParallel | Tier::Nfa) => Groups::together(hir, count, options),
            None if count <= 1 + limits::INLINE_GROUPS => {
                let groups = Groups::together(hir, count, options)?;
                let is_slow = matches!(groups.engine, GroupEngine::Table(..) | GroupEngine::Nfa(..));
                Ok(is_slow.then(by_branch).flatten().unwrap_or(groups))
            }
            _ => by_branch().map_or_else(|| Groups::together(hir, count, options), Ok),
        }
    }

    /// The same with one engine for all the groups.
    fn together(hir: &Hir, count: usize, options: &Options) -> Result<Groups, Diagnostic> {
        let (slots, tag_of_slot) = offsets::assign(hir, count, !options.bytes, options.tier.is_none());
        let tags = tag_of_slot.iter().flatten().count();
        if tags == 0 {
            return Ok(Groups { slots, tags, engine: GroupEngine::Offsets });
        }
        let alphabet = Alphabet::new([hir], options)?;
        let nfa = thompson::build_ordered(hir, &alphabet, &tag_of_slot, options);
        let wants_dfa = !matches!(options.tier, Some(Tier::BitParallel | Tier::Nfa));
        let dfa = wants_dfa.then(|| tagged_dfa::determinize(&nfa, &alphabet, tags)).flatten().map(optimize::optimize);
        let Some(dfa) = dfa else { return Ok(Groups { slots, tags, engine: GroupEngine::Nfa(alphabet, nfa) }) };
        let is_cheap = options.tier != Some(Tier::Table) && fits_direct_code(&dfa, limits::TAGGED_DIRECT_EDGES);
        let engine = match if is_cheap { None } else { TaggedTable::pack(&dfa, &alphabet) } {
            Some(table) => GroupEngine::Table(alphabet, table),
            None if fits_direct_code(&dfa, limits::DIRECT_EDGES) => GroupEngine::Dfa(alphabet, dfa),
            None => GroupEngine::Nfa(alphabet, nfa),
        };
        Ok(Groups { slots, tags, engine })
    }

    /// Whether a match has more groups than need no heap.
    pub fn spill(&self) -> bool {
        self.slots.len() > 2 + 2 * limits::INLINE_GROUPS
    }

    /// Whether the engine finds the end of a match by itself, given its start.
    pub fn finds_end(&self) -> bool {
        matches!(self.engine, GroupEngine::Dfa(..) | GroupEngine::Table(..))
    }
}
