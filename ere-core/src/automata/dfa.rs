//! A deterministic automaton, anchored at its start. The dead state is left out.

use super::alphabet::ClassId;
use crate::hir::ByKind;
use crate::{limits, sort};

/// A state of a [`Dfa`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub u32);

impl StateId {
    /// As an index.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a state accepts before each kind of character: the first of the patterns that match.
pub type Accepts = ByKind<Option<u32>>;

/// The state to begin in after each kind of character.
pub type Starts = ByKind<Option<StateId>>;

/// A transition: a character of `class` leads to `target`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub class: ClassId,
    pub target: StateId,
}

/// A state.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DfaState {
    /// The transitions, sorted by class.
    pub edges: Vec<Edge>,
    /// What it accepts.
    pub accepts: Accepts,
}

impl DfaState {
    /// Where a character of `class` leads.
    pub fn next(&self, class: ClassId) -> Option<StateId> {
        self.edges.binary_search_by_key(&class, |edge| edge.class).ok().map(|index| self.edges[index].target)
    }

    /// Whether it accepts before any kind of character.
    pub fn may_accept(&self) -> bool {
        self.accepts.iter().any(Option::is_some)
    }

    /// The distinct states that it leads to.
    pub fn targets(&self) -> Vec<StateId> {
        let mut targets: Vec<StateId> = self.edges.iter().map(|edge| edge.target).collect();
        sort::distinct(&mut targets);
        targets
    }
}

/// The automaton.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dfa {
    /// The states.
    pub states: Vec<DfaState>,
    /// The start states of each entry. A single pattern has one entry.
    pub entries: Vec<Starts>,
}

impl Dfa {
    /// Returns true if rustc compiles this DFA as direct code in good time.
    pub fn fits_direct_code(&self) -> bool {
        self.states.len() <= limits::DIRECT_STATES && self.branches() <= limits::DIRECT_EDGES
    }

    /// Counts the branches that direct code would have. The transitions from one state to another make one branch.
    pub fn branches(&self) -> usize {
        self.states.iter().map(|state| state.targets().len()).sum()
    }

    /// How many transitions there are.
    pub fn transitions(&self) -> usize {
        self.states.iter().map(|state| state.edges.len()).sum()
    }
}
