//! Decides whether retrying a DFA from each start can be quadratic.
//!
//! A run reads in vain from its last accepting position on. For many runs to read the same text in
//! vain, the earlier ones must pass the starts of the later ones on a cycle that never accepts.
//! `docs/linear-time.md` has the argument.

use crate::automata::alphabet::{Alphabet, ClassId};
use crate::automata::dfa::{Dfa, Edge, StateId};
use crate::automata::graph;
use crate::charset::CharSet;
use crate::hir::KINDS;
use crate::sort;

/// With more states than this that can pass a start, a run is long beside the time that it takes to begin.
const FEW_STATES: usize = 16;

/// The edges of a DFA on which a run reads in vain.
pub struct Waste<'a> {
    dfa: &'a Dfa,
    alphabet: &'a Alphabet,
    /// For each state, a number that it shares with those on a cycle of such edges with it.
    component: Vec<usize>,
}

impl<'a> Waste<'a> {
    pub fn new(dfa: &'a Dfa, alphabet: &'a Alphabet) -> Self {
        let mut waste = Waste { dfa, alphabet, component: Vec::new() };
        let successors =
            (0..dfa.states.len()).map(|state| waste.in_vain(state).map(|edge| edge.target.index()).collect());
        waste.component = graph::components(&successors.collect::<Vec<Vec<usize>>>());
        waste
    }

    fn kind(&self, class: ClassId) -> usize {
        self.alphabet.kinds[class.index()] as usize
    }

    fn in_vain(&self, state: usize) -> impl Iterator<Item = &Edge> {
        let state = &self.dfa.states[state];
        state.edges.iter().filter(move |edge| state.accepts[self.kind(edge.class)].is_none())
    }

    fn on_cycle(&self, state: usize) -> impl Iterator<Item = &Edge> {
        self.in_vain(state).filter(move |edge| self.component[edge.target.index()] == self.component[state])
    }

    fn can_start(&self, before: usize, class: ClassId) -> bool {
        let takes = |start: StateId| self.dfa.states[start.index()].next(class).is_some();
        self.dfa.entries.iter().any(|starts| starts[before].is_some_and(takes))
    }

    /// For each state, whether a run can go on from it for ever without accepting again.
    pub fn endless(&self) -> Vec<bool> {
        let (states, mut predecessors) = (0..self.dfa.states.len(), vec![Vec::new(); self.dfa.states.len()]);
        for state in states.clone() {
            self.in_vain(state).for_each(|edge| predecessors[edge.target.index()].push(state));
        }
        let endless = graph::reachable(&predecessors, states.filter(|&state| self.on_cycle(state).next().is_some()));
        self.dfa.states.iter().map(|state| state.edges.iter().any(|edge| endless[edge.target.index()])).collect()
    }

    /// Whether a run can pass `count` starts in a row, or at every other character, and then fail, as one of
    /// `[a-z]{60}` does in a shorter word. It is not so for starts that a failure has `skipped`.
    pub fn passes_starts(&self, count: usize, skipped: &CharSet) -> bool {
        let is_skipped = self.are_within(skipped);
        let step = |from: &[StateId], takes: &dyn Fn(ClassId) -> bool| {
            let edges = from.iter().flat_map(|state| self.in_vain(state.index()));
            let mut reached: Vec<StateId> = edges.filter(|edge| takes(edge.class)).map(|edge| edge.target).collect();
            sort::distinct(&mut reached);
            reached
        };
        let starts = |class: ClassId| !is_skipped[class.index()] && self.can_start(self.kind(class), class);
        let mut states: Vec<StateId> = self.dfa.entries[0].into_iter().flatten().collect();
        for _ in 0..count {
            states = step(&states, &starts);
            states.extend(step(&states, &|_| true));
        }
        !states.is_empty()
    }

    /// Whether many states can read in vain a character with which another run can start.
    pub fn often_passes_a_start(&self) -> bool {
        let is_start = |edge: &Edge| KINDS.into_iter().any(|before| self.can_start(before.into(), edge.class));
        (0..self.dfa.states.len()).filter(|&state| self.in_vain(state).any(is_start)).count() > FEW_STATES
    }

    fn are_within(&self, set: &CharSet) -> Vec<bool> {
        self.alphabet.classes.iter().map(|class| !set.is_empty() && class.difference(set).is_empty()).collect()
    }

    /// Whether a cycle that never accepts reads a character that can start a run of any entry, and one
    /// that is not `skipped`. A row of those characters has only a few starts, since one failure
    /// skips it all. If the search `resumes` where a run has failed, only the cycles after a match count.
    pub fn needs_guard(&self, skipped: &CharSet, resumes: bool) -> bool {
        let (Waste { dfa, component, .. }, states) = (self, 0..self.dfa.states.len());
        let (mut entered_after, is_skipped) = (vec![[false; KINDS.len()]; dfa.states.len()], self.are_within(skipped));
        let mut has_many_starts = vec![false; dfa.states.len()];
        for &Edge { class, target } in states.clone().flat_map(|state| self.on_cycle(state)) {
            entered_after[target.index()][self.kind(class)] = true;
            has_many_starts[component[target.index()]] |= !is_skipped[class.index()];
        }
        let counts = graph::reachable(
            &dfa.successors(),
            states.clone().filter(|&state| !resumes || dfa.states[state].may_accept()),
        );
        states.filter(|&state| counts[state] && has_many_starts[component[state]]).any(|state| {
            let befores = || KINDS.into_iter().map(usize::from).filter(|&before| entered_after[state][before]);
            self.on_cycle(state).any(|edge| befores().any(|before| self.can_start(before, edge.class)))
        })
    }
}
