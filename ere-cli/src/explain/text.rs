//! Trees and transition tables as plain text.

use super::automaton::{Members, ShownAutomaton, ShownEdge, ShownState, edge_label};
use super::label::number_set;
use super::tree::Tree;
use ere_core::automata::alphabet::ClassId;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

/// With more columns than this, or wider headings, each state lists its edges instead.
const MOST_COLUMNS: usize = 12;
const WIDEST_HEADINGS: usize = 72;
/// A cell that is wider than this does not widen its column.
const WIDEST_CELL: usize = 40;

/// Returns a line for each row, with its cells aligned in columns.
pub fn aligned(rows: &[Vec<String>]) -> impl Iterator<Item = String> {
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
        if cell.width() <= WIDEST_CELL {
            widths[column] = widths[column].max(cell.width());
        }
    }
    rows.iter().map(move |row| {
        let cells = row.iter().zip(&widths).filter(|(cell, width)| **width > 0 || !cell.is_empty());
        let padded = cells.map(|(cell, width)| format!("{cell}{}", " ".repeat(2 + width.saturating_sub(cell.width()))));
        format!("{}\n", padded.collect::<String>().trim_end())
    })
}

pub fn columns(out: &mut dyn Write, rows: &[Vec<String>]) -> io::Result<()> {
    aligned(rows).try_for_each(|line| out.write_all(line.as_bytes()))
}

pub fn tree(out: &mut dyn Write, tree: &Tree) -> io::Result<()> {
    writeln!(out, "{}", tree.heading())?;
    branches(out, tree, "")
}

fn branches(out: &mut dyn Write, tree: &Tree, indent: &str) -> io::Result<()> {
    for (index, child) in tree.children.iter().enumerate() {
        let (twig, below) = if index + 1 == tree.children.len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
        writeln!(out, "{indent}{twig}{}", child.heading())?;
        branches(out, child, &format!("{indent}{below}"))?;
    }
    Ok(())
}

/// What one column of a table reads: a class or nothing, under an assertion or none.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Symbol<'a> {
    class: Option<ClassId>,
    condition: Option<&'a str>,
}

pub fn automaton(out: &mut dyn Write, automaton: &ShownAutomaton, legend: &[Vec<String>]) -> io::Result<()> {
    writeln!(out, "{}: {} (→ starts, * accepts)\n", automaton.title, automaton.size())?;
    if automaton.states.is_empty() {
        return writeln!(out, "No text matches.");
    }
    let symbols = table_columns(automaton);
    let mut notes: Vec<Vec<String>> = automaton.states.iter().map(accept_notes).collect();
    let mut is_start = vec![false; automaton.states.len()];
    for start in &automaton.starts {
        is_start[start.state] = true;
        notes[start.state].extend(start.condition.iter().map(|condition| format!("starts: {condition}")));
    }

    let members_heading = automaton.members.map_or("", |members| match members {
        Members::NfaStates => "NFA states",
        Members::Merged => "DFA states",
    });
    let mut heading = vec![String::new(), "state".into(), members_heading.into()];
    match &symbols {
        Some(symbols) => heading.extend(symbols.values().cloned()),
        None => heading.push("edges".into()),
    }
    let mut rows = vec![heading];
    for (index, state) in automaton.states.iter().enumerate() {
        let start = if is_start[index] { '→' } else { ' ' };
        let accept = if state.accepts.is_empty() { ' ' } else { '*' };
        let members = automaton.members.map(|_| number_set(&state.members)).unwrap_or_default();
        let mut row = vec![format!("{start}{accept}"), state.name.to_string(), members];
        match &symbols {
            Some(symbols) => row.extend(symbols.keys().map(|&symbol| cell(automaton, state, symbol))),
            None => row.push(edge_list(automaton, state)),
        }
        row.push(notes[index].join("; "));
        rows.push(row);
    }
    columns(out, &rows)?;
    if !legend.is_empty() {
        writeln!(out)?;
    }
    columns(out, legend)
}

fn accept_notes(state: &ShownState) -> Vec<String> {
    state.accept_notes().into_iter().map(|note| format!("accepts {note}")).collect()
}

fn symbols<'a>(automaton: &'a ShownAutomaton, edge: &'a ShownEdge) -> impl Iterator<Item = Symbol<'a>> {
    let classes = edge.set.into_iter().flat_map(|set| &automaton.sets.classes[set]).copied().map(Some);
    classes
        .chain(edge.set.is_none().then_some(None))
        .map(|class| Symbol { class, condition: edge.condition.as_deref() })
}

/// Returns the columns of the table, if their headings fit on a line.
fn table_columns<'a>(automaton: &'a ShownAutomaton) -> Option<BTreeMap<Symbol<'a>, String>> {
    let mut used = BTreeSet::new();
    for symbol in automaton.states.iter().flat_map(|state| &state.edges).flat_map(|edge| symbols(automaton, edge)) {
        used.insert(symbol);
        if used.len() > MOST_COLUMNS {
            return None;
        }
    }
    let class_label = |class: ClassId| automaton.sets.labeller.set(&automaton.sets.alphabet.classes[class.index()]);
    let heading = |Symbol { class, condition }| edge_label(condition, class.map(class_label).as_deref());
    let columns = BTreeMap::from_iter(used.into_iter().map(|symbol| (symbol, heading(symbol))));
    let is_whole = columns.values().all(|heading| !heading.ends_with("…]"));
    let width: usize = columns.values().map(|heading| heading.width() + 2).sum();
    (is_whole && width <= WIDEST_HEADINGS).then_some(columns)
}

fn cell(automaton: &ShownAutomaton, state: &ShownState, symbol: Symbol) -> String {
    let taken = state.edges.iter().filter(|edge| symbols(automaton, edge).any(|own| own == symbol));
    let targets: BTreeSet<usize> = taken.map(|edge| automaton.states[edge.to].name).collect();
    match targets.first() {
        None => "-".into(),
        Some(only) if automaton.is_deterministic => only.to_string(),
        Some(_) => number_set(&Vec::from_iter(targets)),
    }
}

fn edge_list(automaton: &ShownAutomaton, state: &ShownState) -> String {
    let shown = |edge: &ShownEdge| format!("{} → {}", automaton.label(edge), automaton.states[edge.to].name);
    state.edges.iter().map(shown).collect::<Vec<String>>().join("   ")
}
