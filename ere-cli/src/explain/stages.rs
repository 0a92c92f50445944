//! Converts the compiler's automata, at each stage, into the form that is shown.

use super::automaton::{Accept, EdgeSets, Members, ShownAutomaton, ShownEdge, ShownState, Start};
use super::condition::{Conditions, Side};
use super::label::Labeller;
use ere_core::Options;
use ere_core::automata::alphabet::{Alphabet, ClassId};
use ere_core::automata::dfa::{self, Dfa, StateId};
use ere_core::automata::graph::postorder;
use ere_core::automata::minimize::{Minimized, minimize};
use ere_core::automata::nfa::{Closure, Nfa, Node};
use ere_core::automata::subset::Subset;
use ere_core::hir::{KINDS, Look};
use ere_core::limits;
use ere_runtime::engine::automata::alphabet::{EDGE, OTHER, context};
use std::collections::BTreeMap;

/// The nodes at which an NFA starts. A pattern has one entry, and a lexer has one for each start condition.
pub struct NfaEntry {
    pub name: Option<String>,
    pub nodes: Vec<usize>,
}

/// The automata of a pattern or a lexer.
pub struct Stages<'a> {
    pub nfa: &'a Nfa,
    pub alphabet: &'a Alphabet,
    pub labeller: Labeller,
    pub conditions: Conditions,
    entries: Vec<NfaEntry>,
    /// The NFA's nodes in the order of the pattern. The compiler makes them from right to left.
    order: Vec<usize>,
    /// A node is shown under its position in `order`, which this holds for each node.
    names: Vec<usize>,
}

/// The result of the subset construction.
pub struct SubsetDfa {
    pub dfa: Dfa,
    pub subsets: Vec<Subset>,
}

impl<'a> Stages<'a> {
    pub fn new(source: &str, options: &Options, nfa: &'a Nfa, alphabet: &'a Alphabet, entries: Vec<NfaEntry>) -> Self {
        let last_first = |node: &Node| moves(node).into_iter().rev().collect();
        let successors: Vec<Vec<usize>> = nfa.nodes.iter().map(last_first).collect();
        let mut order = postorder(&successors, nfa.starts.iter().rev().copied());
        order.reverse();
        let mut names = vec![0; nfa.nodes.len()];
        for (name, &node) in order.iter().enumerate() {
            names[node] = name;
        }
        let (labeller, conditions) = (Labeller::new(source, options), Conditions::new(options));
        Stages { nfa, alphabet, labeller, conditions, entries, order, names }
    }

    pub fn is_lexer(&self) -> bool {
        self.entries[0].name.is_some()
    }

    pub fn first_nodes(&self) -> &[usize] {
        &self.entries[0].nodes
    }

    /// Returns the numbers that `nodes` are shown with, sorted.
    pub fn names_of(&self, nodes: &[u32]) -> Vec<usize> {
        let mut names: Vec<usize> = nodes.iter().map(|&node| self.names[node as usize]).collect();
        names.sort();
        names
    }

    /// Returns the name of a test of the alphabet's condition with this `number`.
    pub fn test_name(&self, number: usize, holds: bool) -> String {
        self.conditions.test_name(&self.alphabet.conditions[number], holds)
    }

    pub fn empty(&self, title: &'static str, members: Option<Members>) -> ShownAutomaton<'_> {
        let sets = EdgeSets::new(self.alphabet, &self.labeller);
        ShownAutomaton {
            title,
            is_deterministic: members.is_some(),
            members,
            starts: Vec::new(),
            states: Vec::new(),
            sets,
        }
    }

    fn accept(&self, pattern: usize, condition: Option<String>) -> Accept {
        Accept { rule: self.is_lexer().then_some(pattern + 1), condition }
    }

    /// Returns the starts of an NFA, given the state that stands for each node.
    fn nfa_starts(&self, state_of: impl Fn(usize) -> usize) -> Vec<Start> {
        let mut names_by_state: BTreeMap<usize, Vec<&str>> = BTreeMap::new();
        for NfaEntry { name, nodes } in &self.entries {
            for &node in nodes {
                names_by_state.entry(state_of(node)).or_default().extend(name.as_deref());
            }
        }
        let start = |(state, names): (usize, Vec<&str>)| Start {
            state,
            condition: (!names.is_empty()).then(|| names.join(", ")),
        };
        names_by_state.into_iter().map(start).collect()
    }

    pub fn thompson(&self) -> ShownAutomaton<'_> {
        let mut automaton = self.empty("Thompson NFA", None);
        let sets: Vec<usize> = self.alphabet.sets.iter().map(|set| automaton.sets.number(set)).collect();
        for (name, &node) in self.order.iter().enumerate() {
            let (mut set, mut condition, mut accepts) = (None, None, Vec::new());
            match self.nfa.nodes[node] {
                Node::Char { set: read, .. } => set = Some(sets[read]),
                Node::Look { contexts, .. } => condition = self.conditions.name(Look(contexts), Look::ALWAYS),
                Node::Test { condition: number, holds, .. } => condition = Some(self.test_name(number, holds)),
                Node::Accept { pattern } => accepts.push(self.accept(pattern, None)),
                _ => {}
            }
            let edge = |next: usize| ShownEdge { set, condition: condition.clone(), to: self.names[next] };
            let edges = moves(&self.nfa.nodes[node]).into_iter().map(edge).collect();
            automaton.states.push(ShownState { name, members: Vec::new(), accepts, edges });
        }
        ShownAutomaton { starts: self.nfa_starts(|node| self.names[node]), ..automaton }
    }

    /// Returns the NFA as the subset construction sees it: the nodes where a run starts or a character or a test leads, each with
    /// the moves of its ε-closure. Returns `None` if that is too large.
    pub fn epsilon_free(&self) -> Option<ShownAutomaton<'_>> {
        let targets =
            self.nfa.nodes.iter().filter(|node| matches!(node, Node::Char { .. } | Node::Test { .. })).flat_map(moves);
        let mut kept: Vec<usize> = targets.chain(self.nfa.starts.clone()).map(|node| self.names[node]).collect();
        kept.sort();
        kept.dedup();
        let state_of = |node: usize| kept.partition_point(|&name| name < self.names[node]);

        let mut automaton = self.empty("NFA without ε-moves", None);
        // Without assertions, one pair of neighbours stands for every context.
        let has_looks = self.nfa.has_looks();
        let kinds: &[u8] = if has_looks { &KINDS } else { &[OTHER] };
        let neighbours = kinds.iter().flat_map(|&before| kinds.iter().map(move |&after| (before, after)));
        let reading = |classes: &[ClassId]| {
            Look::new(|_, after| classes.iter().any(|class| self.alphabet.kinds[class.index()] == after))
        };
        let sets: Vec<(usize, Look)> =
            self.alphabet.sets.iter().map(|classes| (automaton.sets.number(classes), reading(classes))).collect();
        let mut closure = Closure::new(self.nfa);
        closure.truths = vec![None; self.alphabet.conditions.len()];
        for &name in &kept {
            let mut tests = BTreeMap::<(usize, String), u64>::new();
            let (mut reads, mut accepted) = (BTreeMap::<(usize, usize), u64>::new(), BTreeMap::<u32, u64>::new());
            for (before, after) in neighbours.clone() {
                let context = if has_looks { Look(1 << context(before, after)) } else { Look::ALWAYS };
                closure.follow(self.nfa, &[self.order[name] as u32], before, after);
                for &node in &closure.chars {
                    match self.nfa.nodes[node as usize] {
                        Node::Char { set, next } => {
                            *reads.entry((state_of(next), set)).or_default() |= context.0 & sets[set].1.0
                        }
                        Node::Test { condition, holds, next } => {
                            *tests.entry((state_of(next), self.test_name(condition, holds))).or_default() |= context.0;
                        }
                        _ => {}
                    }
                }
                closure.accepted.iter().for_each(|&pattern| *accepted.entry(pattern).or_default() |= context.0);
            }
            if closure.work > limits::explain::EPSILON_FREE_WORK {
                return None;
            }
            let edges = reads.into_iter().filter(|read| read.1 != 0).map(|((to, set), contexts)| ShownEdge {
                set: Some(sets[set].0),
                condition: self.conditions.name(Look(contexts), sets[set].1),
                to,
            });
            let edges = edges.chain(tests.into_iter().map(|((to, test), contexts)| {
                let assertion = self.conditions.name(Look(contexts), Look::ALWAYS).map(|name| name + " ");
                ShownEdge { set: None, condition: Some(assertion.unwrap_or_default() + &test), to }
            }));
            let accepts = accepted.into_iter().map(|(pattern, contexts)| {
                let condition = self.conditions.name(Look(contexts), Look::ALWAYS);
                self.accept(pattern as usize, condition.map(|name| format!("if {name}")))
            });
            let state = ShownState { name, members: Vec::new(), accepts: accepts.collect(), edges: edges.collect() };
            automaton.states.push(state);
        }
        Some(ShownAutomaton { starts: self.nfa_starts(state_of), ..automaton })
    }

    pub fn subset(&self, subset: &SubsetDfa) -> ShownAutomaton<'_> {
        let members = subset.subsets.iter().map(|subset| self.names_of(&subset.nodes)).collect();
        self.deterministic(self.empty("subset DFA", Some(Members::NfaStates)), &subset.dfa, members)
    }

    pub fn minimal(&self, subset: &SubsetDfa) -> ShownAutomaton<'_> {
        let Minimized { dfa, new_ids: fates } = minimize(&subset.dfa);
        let mut members = vec![Vec::new(); dfa.states.len()];
        for (old, new) in fates.into_iter().enumerate() {
            new.inspect(|new| members[new.index()].push(old));
        }
        self.deterministic(self.empty("minimal DFA", Some(Members::Merged)), &dfa, members)
    }

    fn deterministic<'s>(
        &self,
        mut automaton: ShownAutomaton<'s>,
        dfa: &Dfa,
        members: Vec<Vec<usize>>,
    ) -> ShownAutomaton<'s> {
        for (entry, starts) in self.entries.iter().zip(&dfa.entries) {
            for (state, behind) in Side::Behind.cases(*starts) {
                let condition = entry.name.clone().into_iter().chain(behind).reduce(|a, b| format!("{a}, {b}"));
                automaton.starts.push(Start { state: state.index(), condition });
            }
        }
        for (name, (state, members)) in dfa.states.iter().zip(members).enumerate() {
            let mut classes_by_target: BTreeMap<StateId, Vec<ClassId>> = BTreeMap::new();
            state.edges.iter().for_each(|edge| classes_by_target.entry(edge.target).or_default().push(edge.class));
            let edges = classes_by_target.into_iter().map(|(target, classes)| ShownEdge {
                set: Some(automaton.sets.number(&classes)),
                condition: None,
                to: target.index(),
            });
            let accepts = Side::Ahead.cases(state.accepts).into_iter();
            let accepts = accepts.map(|(pattern, ahead)| self.accept(pattern as usize, ahead)).collect();
            let state = ShownState { name, members, accepts, edges: edges.collect() };
            automaton.states.push(state);
        }
        automaton
    }
}

impl SubsetDfa {
    /// Returns the part of the DFA that decides whole texts, where nothing comes before a match or after it.
    pub fn for_whole_texts(&self) -> SubsetDfa {
        let successors = |state: &dfa::DfaState| state.edges.iter().map(|edge| edge.target.index()).collect();
        let successors: Vec<Vec<usize>> = self.dfa.states.iter().map(successors).collect();
        let starts = || self.dfa.entries.iter().map(|starts| starts[EDGE as usize]);
        let mut kept = postorder(&successors, starts().flatten().map(StateId::index));
        kept.sort();
        let renumbered = |old: StateId| StateId(kept.partition_point(|&state| state < old.index()) as u32);
        let redirected = |edge: &dfa::Edge| dfa::Edge { class: edge.class, target: renumbered(edge.target) };
        let states = kept.iter().map(|&old| &self.dfa.states[old]).map(|state| dfa::DfaState {
            edges: state.edges.iter().map(redirected).collect(),
            accepts: KINDS.map(|_| state.accepts[EDGE as usize]),
        });
        let entries = starts().map(|start| KINDS.map(|_| start.map(renumbered))).collect();
        let subsets = kept.iter().map(|&old| self.subsets[old].clone()).collect();
        SubsetDfa { dfa: Dfa { states: states.collect(), entries }, subsets }
    }
}

/// Returns the successors of a node. The NFA must have no tags.
fn moves(node: &Node) -> Vec<usize> {
    match *node {
        Node::Split { first, second } => vec![first, second],
        Node::Char { next, .. } | Node::Look { next, .. } | Node::Test { next, .. } => vec![next],
        _ => Vec::new(),
    }
}
