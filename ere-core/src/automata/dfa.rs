//! A DFA that is anchored at its start. The dead state is left out.

use super::alphabet::ClassId;
use crate::hir::ByKind;
use crate::{limits, sort};

/// A state of a [`Dfa`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub u32);

impl StateId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// For each kind of character ahead, the first pattern that a state accepts.
pub type Accepts = ByKind<Option<u32>>;

/// The state to begin in after each kind of character.
pub type Starts = ByKind<Option<StateId>>;

/// A transition: a character of `class` leads to `target`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub class: ClassId,
    pub target: StateId,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DfaState {
    /// The transitions, sorted by class.
    pub edges: Vec<Edge>,
    pub accepts: Accepts,
}

impl DfaState {
    /// Returns the state that a character of `class` leads to.
    pub fn next(&self, class: ClassId) -> Option<StateId> {
        self.edges.binary_search_by_key(&class, |edge| edge.class).ok().map(|index| self.edges[index].target)
    }

    /// Returns whether the state accepts before some kind of character.
    pub fn may_accept(&self) -> bool {
        self.accepts.iter().any(Option::is_some)
    }

    /// Returns the distinct states that the transitions lead to.
    pub fn targets(&self) -> Vec<StateId> {
        let mut targets: Vec<StateId> = self.edges.iter().map(|edge| edge.target).collect();
        sort::distinct(&mut targets);
        targets
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dfa {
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

    /// Returns the distinct states that each state leads to, as a graph.
    pub fn successors(&self) -> Vec<Vec<usize>> {
        self.states.iter().map(|state| state.targets().into_iter().map(StateId::index).collect()).collect()
    }

    /// Counts the transitions.
    pub fn transitions(&self) -> usize {
        self.states.iter().map(|state| state.edges.len()).sum()
    }
}
