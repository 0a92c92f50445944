//! The body of a plain function that runs a DFA and gives the result of the longest match, as an
//! `Option`. A plain matcher and its groups differ only in what that result is.

use crate::direct::{Action, Entry, Machine, MachineState, Next};
use crate::unit::Unit;
use ere_core::automata::alphabet::{Alphabet, ClassId};
use ere_core::automata::dfa::{self, Dfa};
use ere_core::automata::graph;
use ere_core::hir::ByKind;
use ere_runtime::engine::automata::alphabet::{EDGE, Kind};

/// Leaves with no match.
pub const NO_MATCH: &str = "return None;";

/// A state.
pub struct Node {
    /// The result of a match that ends here, before each kind of character.
    pub results: ByKind<Option<String>>,
    /// The transitions, sorted by class, each with its statements and its target.
    pub edges: Vec<(ClassId, String, usize)>,
    /// For a state that ends every run, its result as seen from one byte before. A one-byte
    /// character then returns that at once.
    pub shortcut: Option<String>,
}

/// The states of `dfa`. `result` gives the expression for a match of a pattern.
pub fn nodes(dfa: &Dfa, result: fn(u32) -> String) -> Vec<Node> {
    let node = |state: &dfa::DfaState| Node {
        results: state.accepts.map(|pattern| pattern.map(result)),
        edges: state.edges.iter().map(|edge| (edge.class, String::new(), edge.target.index())).collect(),
        shortcut: None,
    };
    dfa.states.iter().map(node).collect()
}

/// The text that a function reads.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub alphabet: &'a Alphabet,
    /// Whether it is known to be valid UTF-8.
    pub is_valid_utf8: bool,
    /// An expression for the `Option<char>` at `at`.
    pub next_char: &'a str,
}

/// The statements. They keep a match in a variable only where a run can go on past it and fail.
pub fn body(nodes: &[Node], entry: Entry, text: Source, unit: &mut Unit) -> String {
    let Source { alphabet, is_valid_utf8, next_char } = text;
    let kinds = alphabet.seen_kinds();
    let is_narrow = |class: ClassId| {
        !alphabet.utf8 || alphabet.classes[class.index()].bounds().is_some_and(|bounds| bounds.high < 0x80)
    };
    let kept = |node: &Node, class: ClassId, target: usize| {
        let may_fail = kinds.iter().any(|&kind| nodes[target].results[usize::from(kind)].is_none());
        node.results[usize::from(alphabet.kinds[class.index()])].clone().filter(|_| may_fail)
    };
    let successors: Vec<Vec<usize>> = nodes.iter().map(|node| node.edges.iter().map(|edge| edge.2).collect()).collect();
    let keeping = nodes.iter().flat_map(|node| node.edges.iter().filter(|edge| kept(node, edge.0, edge.2).is_some()));
    let mut may_have_found = vec![false; nodes.len()];
    graph::postorder(&successors, keeping.map(|edge| edge.2)).into_iter().for_each(|node| may_have_found[node] = true);

    let states = nodes.iter().zip(&may_have_found).map(|(node, &may_have_found)| {
        let leave = |kind: Kind| match &node.results[usize::from(kind)] {
            Some(result) => format!("return Some({result});"),
            None => if may_have_found { "return found;" } else { NO_MATCH }.into(),
        };
        let mut state =
            MachineState { otherwise: leave(alphabet.stray_kind()), at_end: leave(EDGE), ..MachineState::default() };
        let mut edges = node.edges.iter().peekable();
        for class in alphabet.ids() {
            let way_out = leave(alphabet.kinds[class.index()]);
            if let Some((_, statements, target)) = edges.next_if(|edge| edge.0 == class) {
                let keep = kept(node, class, *target).map(|result| format!("found = Some({result});\n"));
                let code = (keep.unwrap_or_default() + statements).trim_end().to_owned();
                let next = match nodes[*target].shortcut.as_ref().filter(|_| is_narrow(class)) {
                    Some(result) => Next::Leave(format!("return Some({result}); // State {target}")),
                    None => Next::State(*target),
                };
                state.add(class, Action { code, overrides: false }, next);
            } else if way_out != state.otherwise {
                state.add(class, Action::default(), Next::Leave(way_out));
            }
        }
        state
    });
    let code = Machine { alphabet, is_valid_utf8, entry, states: states.collect() }.to_plain_code(next_char, unit);
    let declaration = if may_have_found.contains(&true) { "let mut found = None;\n" } else { "" };
    let last_line = code.trim_end().rfind('\n').map_or(0, |newline| newline + 1);
    match code[last_line..].strip_prefix("return ") {
        Some(value) => format!("{declaration}{}{}", &code[..last_line], value.trim_end_matches([';', '\n'])),
        None => format!("{declaration}{}", code.trim_end()),
    }
}
