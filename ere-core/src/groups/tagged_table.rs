//! Packs a tagged DFA into tables.

use super::tagged_dfa::{Assignment, TaggedDfa, Value};
use crate::automata::alphabet::Alphabet;
use crate::automata::lookup::AlphabetTables;
use crate::automata::table::ClassShares;
use crate::hir::ByKind;
use crate::limits;
use ere_runtime::engine::captures::tagged_table::{self as engine, ASKS, END, FIRST_CLASS, LOOPS, NO_MOVES};

/// The tables of an [`engine::TaggedTable`].
#[derive(Clone, Debug)]
pub struct TaggedTable {
    pub cells: Vec<u8>,
    pub moves: Vec<u8>,
    pub starts: ByKind<usize>,
    pub tags: usize,
    pub registers: usize,
    pub states: usize,
}

impl TaggedTable {
    /// Packs `dfa`, unless an index would not fit a cell or the registers would not fit the stack.
    pub fn pack(dfa: &TaggedDfa, alphabet: &Alphabet) -> Option<TaggedTable> {
        let (width, own) = (FIRST_CLASS + 2 * alphabet.count(), dfa.registers());
        let registers = dfa.tags + 2 + 2 * own.len();
        if dfa.states.len() * width >= END || registers * 8 > limits::STACK_SCRATCH {
            return None;
        }
        let index = |value: &Value| match value {
            Value::Here => dfa.tags,
            Value::Unset => dfa.tags + 1,
            Value::Register(register) => dfa.tags + 2 + own.partition_point(|other| other < register),
        };
        let (mut cells, mut moves) = (Vec::new(), MoveLists { entries: vec![END], lists: vec![NO_MOVES] });
        let shares = ClassShares::new(alphabet);
        for (number, state) in dfa.states.iter().enumerate() {
            for result in &state.results {
                let list = result.iter().flatten().enumerate().map(|(tag, value)| Move { to: tag, from: index(value) });
                cells.push(moves.index_of(list.collect())?);
            }
            let stays = state.edges.iter().filter(|edge| edge.target.index() == number && edge.assignments.is_empty());
            let is_alike_within = state.results[1..].iter().all(|result| *result == state.results[1]);
            cells.resize(number * width + FIRST_CLASS, 0);
            cells[number * width + LOOPS] =
                usize::from(is_alike_within && shares.are_most(stays.map(|edge| edge.class)));
            let row = cells.len();
            alphabet.ids().for_each(|_| cells.extend([END, NO_MOVES]));
            if let Some(condition) = state.question {
                let target = |answer: u16| {
                    state
                        .edges
                        .iter()
                        .find(|edge| edge.class.0 == answer)
                        .map_or(END, |edge| edge.target.index() * width)
                };
                cells[number * width..][..2].copy_from_slice(&[target(0), target(1)]);
                cells[number * width + LOOPS] = ASKS + condition;
                continue;
            }
            for edge in &state.edges {
                let as_move =
                    |one: &Assignment| Move { to: index(&Value::Register(one.register)), from: index(&one.value) };
                let at_once = edge.assignments.iter().map(as_move).collect();
                cells[row + 2 * edge.class.index()] = edge.target.index() * width;
                cells[row + 2 * edge.class.index() + 1] = moves.index_of(in_turn(at_once, own.len()))?;
            }
        }
        let starts = dfa.starts.map(|start| start.map_or(END, |state| state.index() * width));
        let (cells, moves) = (bytes(&cells), bytes(&moves.entries));
        Some(TaggedTable { cells, moves, starts, tags: dfa.tags, registers, states: dfa.states.len() })
    }

    /// Lends the tables to the engine.
    pub fn view<'a>(&'a self, alphabet: &'a AlphabetTables) -> engine::TaggedTable<'a> {
        let TaggedTable { ref cells, ref moves, starts, tags, .. } = *self;
        engine::TaggedTable { alphabet: alphabet.view(), cells, moves, starts, tags }
    }
}

/// Copies one register to another.
struct Move {
    to: usize,
    from: usize,
}

/// Returns moves that can be made one after another and have the effect of making `moves` all at
/// once. Each register has a spare one, `count` places further on.
fn in_turn(moves: Vec<Move>, count: usize) -> Vec<Move> {
    if !moves.iter().any(|one| moves.iter().any(|other| other.from == one.to)) {
        return moves;
    }
    let saved = moves.iter().map(|&Move { to, from }| Move { to: to + count, from });
    saved.chain(moves.iter().map(|&Move { to, .. }| Move { to, from: to + count })).collect()
}

fn bytes(entries: &[usize]) -> Vec<u8> {
    entries.iter().flat_map(|&entry| (entry as u16).to_le_bytes()).collect()
}

/// The distinct lists of moves, stored one after another.
struct MoveLists {
    entries: Vec<usize>,
    /// The index in `entries` at which each list starts.
    lists: Vec<usize>,
}

impl MoveLists {
    fn index_of(&mut self, moves: Vec<Move>) -> Option<usize> {
        let list: Vec<usize> = moves.iter().flat_map(|&Move { to, from }| [to, from]).chain([END]).collect();
        if let Some(&known) = self.lists.iter().find(|&&start| self.entries[start..].starts_with(&list)) {
            return Some(known);
        }
        self.lists.push(self.entries.len());
        self.entries.extend(list);
        self.lists.last().copied().filter(|_| self.entries.len() < END)
    }
}
