//! An automaton of any stage, as every format shows it.

use super::label::{EPSILON, Labeller, counted};
use ere_core::automata::alphabet::{Alphabet, ClassId};
use std::collections::HashMap;

/// The states of one stage, with names for all that they test.
pub struct Automaton<'a> {
    /// "minimal DFA"
    pub title: &'static str,
    pub is_deterministic: bool,
    /// What the members of its states are, in the stages whose states have any.
    pub members: Option<Members>,
    pub starts: Vec<Start>,
    pub states: Vec<State>,
    pub sets: Sets<'a>,
}

/// What stands behind the states of a stage.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Members {
    NfaStates,
    Merged,
}

/// A way in.
pub struct Start {
    pub state: usize,
    /// The start conditions of a lexer that use it, and what must lie behind.
    pub condition: Option<String>,
}

#[derive(Default)]
pub struct State {
    /// The number that it is shown with. The ε-free NFA keeps the numbers of the NFA.
    pub name: usize,
    pub members: Vec<usize>,
    pub accepts: Vec<Accept>,
    pub edges: Vec<Edge>,
}

/// A reason to accept.
pub struct Accept {
    /// The number of a lexer's rule.
    pub rule: Option<usize>,
    pub condition: Option<String>,
}

pub struct Edge {
    /// What it reads, as an index in [`Sets`].
    pub set: Option<usize>,
    /// The assertion that must hold first.
    pub condition: Option<String>,
    /// An index in the states.
    pub to: usize,
}

/// The distinct sets of characters on the edges.
pub struct Sets<'a> {
    pub alphabet: &'a Alphabet,
    pub labeller: &'a Labeller,
    pub classes: Vec<Vec<ClassId>>,
    labels: Vec<String>,
    numbers: HashMap<Vec<ClassId>, usize>,
}

impl<'a> Sets<'a> {
    pub fn new(alphabet: &'a Alphabet, labeller: &'a Labeller) -> Self {
        Sets { alphabet, labeller, classes: Vec::new(), labels: Vec::new(), numbers: HashMap::new() }
    }

    /// The index of the set that is made of `classes`.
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

impl Automaton<'_> {
    pub fn edge_count(&self) -> usize {
        self.states.iter().map(|state| state.edges.len()).sum()
    }

    /// "4 states, 8 edges"
    pub fn size(&self) -> String {
        format!("{}, {}", counted(self.states.len(), "state"), counted(self.edge_count(), "edge"))
    }

    pub fn label(&self, edge: &Edge) -> String {
        edge_label(edge.condition.as_deref(), edge.set.map(|set| &*self.sets.labels[set]))
    }
}

/// An assertion, a set, both, or ε.
pub fn edge_label(condition: Option<&str>, set: Option<&str>) -> String {
    match (condition, set) {
        (Some(condition), Some(set)) => format!("{condition} {set}"),
        _ => condition.or(set).unwrap_or(EPSILON).into(),
    }
}

impl State {
    /// "rule 2 at the end": what there is to say beyond the fact that it accepts.
    pub fn accept_notes(&self) -> Vec<String> {
        let note = |accept: &Accept| {
            let words = accept.rule.map(|rule| format!("rule {rule}")).into_iter().chain(accept.condition.clone());
            words.reduce(|rule, condition| format!("{rule} {condition}"))
        };
        self.accepts.iter().filter_map(note).collect()
    }
}
