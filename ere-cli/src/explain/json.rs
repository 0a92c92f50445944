//! Trees and automata as JSON. They are written piece by piece, since they can be very large.

use super::automaton::{Members, ShownAutomaton, ShownEdge, ShownState};
use super::tree::Tree;
use serde_json::{Value, json};
use std::io::{self, Write};

pub fn tree(out: &mut dyn Write, tree: &Tree) -> io::Result<()> {
    write!(out, r#"{{"kind":"{}","label":{}"#, tree.kind, json!(tree.detail))?;
    if let Some(span) = tree.span {
        write!(out, r#","span":[{},{}]"#, span.start, span.end)?;
    }
    write!(out, r#","children":["#)?;
    for (index, child) in tree.children.iter().enumerate() {
        write!(out, "{}", if index > 0 { "," } else { "" })?;
        self::tree(out, child)?;
    }
    write!(out, "]}}")
}

/// Writes each state on a line of its own. `in_context` is the same DFA with its assertions, if it has any.
pub fn automaton(
    out: &mut dyn Write,
    automaton: &ShownAutomaton,
    in_context: Option<&ShownAutomaton>,
) -> io::Result<()> {
    write!(out, r#"{{"start":{}"#, json!(automaton.starts.first().map(|start| start.state)))?;
    if automaton.starts.iter().any(|start| start.condition.is_some()) {
        let starts = automaton.starts.iter().map(|start| json!({"state": start.state, "when": start.condition}));
        write!(out, r#","starts":{}"#, Value::from_iter(starts))?;
    }
    write!(out, r#","states":["#)?;
    for (index, shown) in automaton.states.iter().enumerate() {
        write!(out, "{}\n {}", if index > 0 { "," } else { "" }, state(automaton, shown))?;
    }
    write!(out, "\n]")?;
    if let Some(in_context) = in_context {
        write!(out, r#","in_context":"#)?;
        self::automaton(out, in_context, None)?;
    }
    write!(out, "}}")
}

fn state(automaton: &ShownAutomaton, state: &ShownState) -> Value {
    let edges = state.edges.iter().map(|shown| edge(automaton, shown));
    let mut object = json!({"accept": !state.accepts.is_empty(), "edges": Value::from_iter(edges)});
    if !state.accept_notes().is_empty() {
        let accepts = state.accepts.iter().map(|accept| json!({"rule": accept.rule, "when": accept.condition}));
        object["accepts"] = accepts.collect();
    }
    match automaton.members {
        Some(Members::NfaStates) => object["nfa_states"] = json!(state.members),
        Some(Members::Merged) => object["dfa_states"] = json!(state.members),
        None => object["nfa_state"] = json!(state.name),
    }
    object
}

fn edge(automaton: &ShownAutomaton, edge: &ShownEdge) -> Value {
    let chars = edge.set.map(|set| automaton.sets.alphabet.chars_of(automaton.sets.classes[set].iter().copied()));
    let ranges: Option<Vec<[u32; 2]>> =
        chars.map(|chars| chars.ranges().iter().map(|range| [range.low, range.high]).collect());
    let mut object = json!({"ranges": ranges, "to": edge.to, "label": automaton.label(edge)});
    if let Some(condition) = &edge.condition {
        object["when"] = json!(condition);
    }
    object
}

/// Returns a string, or a list of bytes for a text that is not UTF-8.
pub fn text_value(text: Vec<u8>) -> Value {
    String::from_utf8(text).map_or_else(|error| json!(error.into_bytes()), Value::String)
}
