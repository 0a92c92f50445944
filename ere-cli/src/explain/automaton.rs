//! An automaton of any stage, as every format shows it.

use super::label::{EPSILON, Labeller, counted};
use ere_core::automata::alphabet::{Alphabet, ClassId};
use std::collections::HashMap;

/// The states of one stage, with names for all that they test.
pub struct ShownAutomaton<'a> {
    /// The name of the stage, such as "minimal DFA".
    pub title: &'static str,
    pub is_deterministic: bool,
    /// Each state of a DFA stands for some states of an earlier stage, which are its members.
    pub members: Option<Members>,
    pub starts: Vec<Start>,
    pub states: Vec<ShownState>,
    pub sets: EdgeSets<'a>,
}

/// What the members of a DFA's states are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Members {
    NfaStates,
    Merged,
}

pub struct Start {
    pub state: usize,
    /// The start conditions of a lexer that start here, and what must come before the position.
    pub condition: Option<String>,
}

#[derive(Default)]
pub struct ShownState {
    /// The number that the state is shown with. The ε-free NFA keeps the numbers of the NFA.
    pub name: usize,
    pub members: Vec<usize>,
    pub accepts: Vec<Accept>,
    pub edges: Vec<ShownEdge>,
}

pub struct Accept {
    /// The number of a lexer's rule.
    pub rule: Option<usize>,
    pub condition: Option<String>,
}

pub struct ShownEdge {
    /// The characters that the edge reads, as an index in [`EdgeSets`].
    pub set: Option<usize>,
    /// The assertion that must hold first.
    pub condition: Option<String>,
    /// The index of the target in the automaton's `states`.
    pub to: usize,
}

/// The distinct sets of characters on the edges.
pub struct EdgeSets<'a> {
    pub alphabet: &'a Alphabet,
    pub labeller: &'a Labeller,
    pub classes: Vec<Vec<ClassId>>,
    labels: Vec<String>,
    numbers: HashMap<Vec<ClassId>, usize>,
}

impl<'a> EdgeSets<'a> {
    pub fn new(alphabet: &'a Alphabet, labeller: &'a Labeller) -> Self {
        EdgeSets { alphabet, labeller, classes: Vec::new(), labels: Vec::new(), numbers: HashMap::new() }
    }

    /// Returns the index of the set that is made of `classes`, and adds the set if it is new.
    pub fn number(&mut self, classes: &[ClassId]) -> usize {
        if let Some(&number) = self.numbers.get(classes) {
            return number;
        }
        self.numbers.insert(classes.to_vec(), self.classes.len());
        self.labels.push(self.labeller.set(&self.alphabet.chars_of(classes.iter().copied())));
        self.classes.push(classes.to_vec());
        self.classes.len() - 1
    }
}

impl ShownAutomaton<'_> {
    pub fn edge_count(&self) -> usize {
        self.states.iter().map(|state| state.edges.len()).sum()
    }

    /// Returns words such as "4 states, 8 edges".
    pub fn size(&self) -> String {
        format!("{}, {}", counted(self.states.len(), "state"), counted(self.edge_count(), "edge"))
    }

    pub fn label(&self, edge: &ShownEdge) -> String {
        edge_label(edge.condition.as_deref(), edge.set.map(|set| &*self.sets.labels[set]))
    }
}

/// An edge is labelled with its assertion and its set, or with ε if it has neither.
pub fn edge_label(condition: Option<&str>, set: Option<&str>) -> String {
    match (condition, set) {
        (Some(condition), Some(set)) => format!("{condition} {set}"),
        _ => condition.or(set).unwrap_or(EPSILON).into(),
    }
}

impl ShownState {
    /// Returns the rule and the condition of each way to accept that has any, such as "rule 2 at the end".
    pub fn accept_notes(&self) -> Vec<String> {
        let note = |accept: &Accept| {
            let words = accept.rule.map(|rule| format!("rule {rule}")).into_iter().chain(accept.condition.clone());
            words.reduce(|rule, condition| format!("{rule} {condition}"))
        };
        self.accepts.iter().filter_map(note).collect()
    }
}
