//! The nodes and arrows in the picture of an automaton, before Graphviz or `picture` lays them out.

use super::automaton::{Members, ShownAutomaton, ShownState};
use super::label::{number_set, shortened};

/// The list of a state's members is cut after this many characters.
const LONGEST_MEMBERS: usize = 24;

pub struct Figure {
    /// The tails of the start arrows come first, and then the states.
    pub nodes: Vec<Node>,
    pub arrows: Vec<Arrow>,
    /// The legend explains the notes of the nodes, if they have any.
    pub legend: Option<&'static str>,
}

pub struct Node {
    pub shape: Shape,
    pub name: String,
    /// The notes are printed in a small font under the name.
    pub notes: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// The invisible tail of a start arrow.
    Entry,
    Plain,
    Accepting,
}

pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub style: Style,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Start,
    /// The arrow reads a character.
    Solid,
    /// The arrow reads no character.
    Dashed,
}

impl Figure {
    pub fn new(automaton: &ShownAutomaton) -> Figure {
        let (mut nodes, mut arrows, first_state) = (Vec::new(), Vec::new(), automaton.starts.len());
        for (from, start) in automaton.starts.iter().enumerate() {
            nodes.push(Node { shape: Shape::Entry, name: String::new(), notes: Vec::new() });
            let label = start.condition.clone().unwrap_or("start".into());
            arrows.push(Arrow { from, to: first_state + start.state, label, style: Style::Start });
        }
        let shows_members = |state: &ShownState| match automaton.members {
            Some(Members::NfaStates) => true,
            Some(Members::Merged) => state.members.len() > 1,
            None => false,
        };
        for state in &automaton.states {
            arrows.extend(state.edges.iter().map(|edge| Arrow {
                from: nodes.len(),
                to: first_state + edge.to,
                label: automaton.label(edge),
                style: if edge.set.is_some() { Style::Solid } else { Style::Dashed },
            }));
            let members = shows_members(state).then(|| shortened(&number_set(&state.members), LONGEST_MEMBERS));
            nodes.push(Node {
                shape: if state.accepts.is_empty() { Shape::Plain } else { Shape::Accepting },
                name: state.name.to_string(),
                notes: members.into_iter().chain(state.accept_notes()).collect(),
            });
        }
        let legend = match automaton.members {
            _ if automaton.states.is_empty() => Some("no states: no text matches"),
            _ if !automaton.states.iter().any(shows_members) => None,
            Some(Members::Merged) => Some("{…} merged states of the subset DFA"),
            _ => Some("{…} NFA states, before their ε-moves"),
        };
        Figure { nodes, arrows, legend }
    }
}
