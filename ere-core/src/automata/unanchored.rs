//! Builds the unanchored DFA: the subset construction, applied to the engine's simulation of the minimal DFA.
//!
//! A state has everything that the simulation keeps, except where each thread started: the threads
//! in order, the doomed states, and whether there has been a match. The dialect makes no difference
//! to that. `docs/linear-time.md` explains the simulation.

use super::alphabet::{Alphabet, ClassId};
use super::dfa::{Dfa, DfaState, Edge, StateId};
use super::reverse::{Ending, reverse_table};
use super::table::Table;
use crate::hir::{Hir, KINDS};
use ere_runtime::engine::automata::alphabet::{Kind, OTHER};
use ere_runtime::engine::search::unanchored::{EXTRA_COLUMNS, IDLE};
use rustc_hash::{FxHashMap, FxHashSet};

/// The unanchored DFA may have this many transitions, plus [`TRANSITIONS_PER_STATE`] for each state of the anchored
/// DFA. At four bytes each, that is about the size of the pattern's other code.
const TRANSITIONS: usize = 2_500;
const TRANSITIONS_PER_STATE: usize = 40;
/// The most steps of threads. In an unoptimised build they take a tenth of a second.
const MOST_WORK: usize = 1_000_000;

/// The tables of the engine's `UnanchoredDfa`.
#[derive(Clone, Debug)]
pub struct UnanchoredDfa {
    pub forward: Table,
    pub reverse: Table,
}

impl UnanchoredDfa {
    /// Builds the unanchored DFA, unless it is large. `dfa` is the DFA of `hir`, and must not
    /// accept the empty text. `endless` marks the states from which a run can read any amount in
    /// vain. Only those are worth remembering as doomed.
    pub fn new(hir: &Hir, dfa: &Dfa, alphabet: &Alphabet, endless: &[bool]) -> Option<UnanchoredDfa> {
        let mut builder = UnanchoredBuilder { dfa, endless, keys: Vec::new(), numbers: FxHashMap::default(), work: 0 };
        let starts = KINDS.map(|before| Some(builder.number(ThreadState::default(), alphabet.seen_as(before))));
        let (mut forward, mut transitions) = (Dfa { states: Vec::new(), entries: vec![starts] }, 0);
        while let Some(key) = builder.keys.get(forward.states.len()).cloned() {
            let state = builder.state(&key, StateId(forward.states.len() as u32), alphabet);
            transitions += state.edges.len();
            forward.states.push(state);
            if builder.work > MOST_WORK || transitions > TRANSITIONS + TRANSITIONS_PER_STATE * dfa.states.len() {
                return None;
            }
        }
        let forward = Table::pack_wider(&forward, alphabet, EXTRA_COLUMNS)?;
        Some(UnanchoredDfa { forward, reverse: reverse_table(hir, alphabet, Ending::Match)? })
    }
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct ThreadState {
    /// The states that are known to fail from here, sorted.
    doomed: Vec<StateId>,
    /// The threads in the order in which they started, without the one that starts here.
    live: Vec<StateId>,
    has_matched: bool,
    /// The kind of the character behind, or `OTHER` if that does not matter.
    before: Kind,
}

struct UnanchoredBuilder<'a> {
    dfa: &'a Dfa,
    endless: &'a [bool],
    keys: Vec<ThreadState>,
    numbers: FxHashMap<ThreadState, StateId>,
    work: usize,
}

impl UnanchoredBuilder<'_> {
    fn number(&mut self, threads: ThreadState, before: Kind) -> StateId {
        let starts = &self.dfa.entries[0];
        let may_start =
            !threads.has_matched || threads.live.iter().any(|state| self.dfa.states[state.index()].may_accept());
        let before = if may_start && starts[before as usize] != starts[OTHER as usize] { before } else { OTHER };
        let keys = &mut self.keys;
        *self.numbers.entry(ThreadState { before, ..threads }).or_insert_with_key(|key| {
            keys.push(key.clone());
            StateId(keys.len() as u32 - 1)
        })
    }

    fn state(&mut self, threads: &ThreadState, own_number: StateId, alphabet: &Alphabet) -> DfaState {
        let (states, mut live) = (&self.dfa.states, threads.live.clone());
        live.extend(self.dfa.entries[0][threads.before as usize].filter(|_| !threads.has_matched));
        // The threads after the first one that accepts started later, so they are dropped.
        let kept = KINDS.map(|after| {
            live.iter().position(|state| states[state.index()].accepts[after as usize].is_some()).map(|index| index + 1)
        });
        let mut edges = Vec::new();
        for class in alphabet.ids() {
            let after = alphabet.kinds[class.index()];
            let next = self.step(&threads.doomed, &live[..kept[after as usize].unwrap_or(live.len())], class);
            let has_matched = threads.has_matched || kept[after as usize].is_some();
            if !has_matched || !next.live.is_empty() {
                edges.push(Edge { class, target: self.number(ThreadState { has_matched, ..next }, after) });
            }
        }
        let extra = |column: usize| ClassId((alphabet.count() + column) as u16);
        for after in alphabet.seen_kinds() {
            let Some(count) = kept[after as usize] else { continue };
            let doomed = self.worth_keeping([&threads.doomed, &live[..count]].concat());
            if !doomed.is_empty() {
                edges.push(Edge {
                    class: extra(after.into()),
                    target: self.number(ThreadState { doomed, ..ThreadState::default() }, threads.before),
                });
            }
        }
        let is_idle = threads.doomed.is_empty() && threads.live.is_empty() && !threads.has_matched;
        edges.extend(is_idle.then(|| Edge { class: extra(IDLE), target: own_number }));
        DfaState { edges, accepts: kept.map(|count| count.map(|_| 0)) }
    }

    fn step(&mut self, doomed: &[StateId], live: &[StateId], class: ClassId) -> ThreadState {
        let next = |state: &StateId| self.dfa.states[state.index()].next(class);
        let mut after = ThreadState {
            doomed: self.worth_keeping(doomed.iter().filter_map(next).collect()),
            ..ThreadState::default()
        };
        let mut seen: FxHashSet<StateId> = after.doomed.iter().copied().collect();
        after.live.extend(live.iter().filter_map(next).filter(|&state| seen.insert(state)));
        self.work += doomed.len() + live.len() + 4;
        after
    }

    fn worth_keeping(&self, mut doomed: Vec<StateId>) -> Vec<StateId> {
        doomed.retain(|state| self.endless[state.index()]);
        crate::sort::distinct(&mut doomed);
        doomed
    }
}
