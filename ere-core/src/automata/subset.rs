//! The subset construction.
//!
//! A state is the set of nodes that the last character reached, together with that character's
//! kind. ε-moves are followed only once the next character is known, which makes assertions exact.
//!
//! In a leftmost-first NFA the nodes keep their order of preference, and a match cuts off the nodes
//! after it. Whatever the DFA accepts later was therefore preferred, so its longest match is the
//! right one. Nothing that runs a DFA needs to know the dialect.

use super::alphabet::{Alphabet, ClassId};
use super::dfa::{Accepts, Dfa, DfaState, Edge, StateId};
use super::minimize::minimize;
use super::nfa::{Closure, Nfa, Node};
use crate::hir::{ByKind, KINDS};
use crate::limits;
use crate::sort;
use ere_runtime::engine::automata::alphabet::{Kind, OTHER};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The NFA nodes that a DFA state stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Subset {
    /// The nodes before any ε-move. They are sorted, or in order of preference.
    pub nodes: Rc<[u32]>,
    /// The kind of the character behind.
    pub before: Kind,
}

/// The result of the subset construction.
#[derive(Clone, Debug)]
pub struct SubsetDfa {
    pub dfa: Dfa,
    /// The subset that each state stands for.
    pub subsets: Vec<Subset>,
}

/// The limits at which the subset construction gives up.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    pub states: usize,
    /// The number of nodes visited and moves made.
    pub work: usize,
}

impl Budget {
    /// Admits any DFA about as large as `nfa`, and stops an exponential one within a fraction of
    /// a second, in an unoptimised macro too.
    pub fn for_nfa(nfa: &Nfa) -> Budget {
        let nodes = nfa.nodes.len().min(4 * limits::TABLE_STATES);
        Budget { states: 10_000 + 2 * nodes, work: 2_000_000 + 20 * nodes }
    }

    /// A smaller budget, for an automaton that is optional or is one of hundreds. It still admits a
    /// list of words after a loop, where each state has a transition for each letter.
    pub fn modest(nfa: &Nfa) -> Budget {
        let nodes = nfa.nodes.len().min(4 * limits::TABLE_STATES);
        Budget { states: 200 + 12 * nodes, work: (50_000 + 1_000 * nodes).min(6_000_000 + 20 * nodes) }
    }
}

/// Runs the subset construction, unless it goes over budget or `nfa` has tests. Each of `entries` lists
/// the nodes that one entry starts from.
pub fn determinize(nfa: &Nfa, alphabet: &Alphabet, entries: &[Vec<usize>], budget: Budget) -> Option<SubsetDfa> {
    if nfa.has_tests() {
        return None;
    }
    // An alphabet that is shared with other patterns has kinds for their assertions too.
    let has_looks = nfa.has_looks() || alphabet.kinds.iter().any(|&kind| kind != OTHER);
    let seen_as: ByKind<Kind> = KINDS.map(|kind| if has_looks { alphabet.seen_as(kind) } else { OTHER });
    let mut known = KnownSubsets {
        is_listed: vec![false; if nfa.is_leftmost_first { nfa.nodes.len() } else { 0 }],
        ..KnownSubsets::default()
    };
    let entries = entries.iter().map(|nodes| {
        let mut nodes: Vec<u32> = nodes.iter().map(|&node| node as u32).collect();
        seen_as.map(|before| Some(known.state(&mut nodes, before)))
    });
    let mut dfa = Dfa { entries: entries.collect(), states: Vec::new() };

    let mut closure = Closure::new(nfa);
    let mut reached: Vec<Vec<u32>> = vec![Vec::new(); alphabet.count()];
    let (mut classes, mut last_nodes, mut moves) = (Vec::<ClassId>::new(), Vec::<u32>::new(), 0);
    while let Some(subset) = known.subsets.get(dfa.states.len()).cloned() {
        let mut accepts = Accepts::default();
        for after in KINDS.into_iter().filter(|&kind| seen_as[kind as usize] == kind) {
            closure.follow(nfa, &subset.nodes, subset.before, after);
            accepts[after as usize] = closure.accepted.iter().min().copied();
            for &node in &closure.chars {
                let Node::Char { set, next } = nfa.nodes[node as usize] else { continue };
                moves += alphabet.sets[set].len();
                if closure.work + moves > budget.work {
                    return None;
                }
                for &class in alphabet.sets[set].iter().filter(|class| alphabet.kinds[class.index()] == after) {
                    let nodes = &mut reached[class.index()];
                    if nodes.is_empty() {
                        classes.push(class);
                    }
                    nodes.push(next as u32);
                }
            }
        }
        sort::distinct(&mut classes);
        let mut edges: Vec<Edge> = Vec::with_capacity(classes.len());
        let mut last: Option<(Kind, StateId)> = None;
        for class in classes.drain(..) {
            let (nodes, kind) = (&mut reached[class.index()], alphabet.kinds[class.index()]);
            // Neighbouring classes mostly reach the same nodes.
            let target = match last {
                Some((last_kind, target)) if last_kind == kind && *nodes == last_nodes => target,
                _ => {
                    last_nodes.clone_from(nodes);
                    known.state(nodes, kind)
                }
            };
            last = Some((kind, target));
            edges.push(Edge { class, target });
            nodes.clear();
        }
        // Looking a state up costs as much as several moves.
        moves += 3 * edges.len();
        dfa.states.push(DfaState { edges, accepts: seen_as.map(|kind| accepts[kind as usize]) });
        if known.subsets.len() > budget.states || closure.work + moves > budget.work {
            return None;
        }
    }
    Some(SubsetDfa { dfa, subsets: known.subsets })
}

/// Returns the minimal DFA for all the patterns of `nfa` together, or `None` if it is over budget.
pub fn minimal_dfa(nfa: &Nfa, alphabet: &Alphabet, budget: Budget) -> Option<Dfa> {
    Some(minimize(&determinize(nfa, alphabet, std::slice::from_ref(&nfa.starts), budget)?.dfa).dfa)
}

#[derive(Default)]
struct KnownSubsets {
    subsets: Vec<Subset>,
    by_kind: ByKind<FxHashMap<Rc<[u32]>, StateId>>,
    /// Scratch for dropping repeated nodes without sorting. It is empty unless the NFA is
    /// leftmost-first.
    is_listed: Vec<bool>,
}

impl KnownSubsets {
    fn state(&mut self, nodes: &mut Vec<u32>, before: Kind) -> StateId {
        if self.is_listed.is_empty() {
            nodes.sort();
            nodes.dedup();
        } else {
            nodes.retain(|&node| !std::mem::replace(&mut self.is_listed[node as usize], true));
            nodes.iter().for_each(|&node| self.is_listed[node as usize] = false);
        }
        let states = &mut self.by_kind[before as usize];
        if let Some(&state) = states.get(&nodes[..]) {
            return state;
        }
        let (state, nodes) = (StateId(self.subsets.len() as u32), Rc::<[u32]>::from(&nodes[..]));
        states.insert(nodes.clone(), state);
        self.subsets.push(Subset { nodes, before });
        state
    }
}
