//! Packs a DFA into the table that the engine reads.

use super::alphabet::{Alphabet, AlphabetTables};
use super::dfa::Dfa;
use crate::limits;
use ere_runtime::engine::automata::table::{self as engine, COLUMN, COLUMN_BITS};
use ere_runtime::engine::span::NONE;

/// How many places a row tries before it goes to the end.
const TRIES: usize = 48;

/// Owns what [`engine::Table`] borrows, field for field.
#[derive(Clone, Debug)]
pub struct Table {
    pub cells: Vec<u8>,
    pub rows: Vec<u8>,
    pub starts: [usize; 4],
}

impl Table {
    /// The table that starts at the first entry of `dfa`, unless it is too large.
    pub fn pack(dfa: &Dfa, alphabet: &Alphabet) -> Option<Table> {
        if dfa.states.len() > limits::TABLE_STATES
            || dfa.transitions() > limits::TABLE_TRANSITIONS
            || alphabet.count() >= COLUMN
        {
            return None;
        }
        let rows = place_rows(dfa, alphabet.count() + 1)?;
        let mut cells = vec![COLUMN; rows.iter().max().map_or(0, |last| last + alphabet.count() + 1)];
        for (number, (state, &row)) in dfa.states.iter().zip(&rows).enumerate() {
            let accepts: usize = (0..4).map(|kind| usize::from(state.accepts[kind].is_some()) << kind).sum();
            cells[row] = (number << 4 | accepts) << COLUMN_BITS;
            for &(class, target) in &state.edges {
                cells[row + class.index() + 1] = rows[target.index()] << COLUMN_BITS | (class.index() + 1);
            }
        }
        let bytes = |words: Vec<usize>| words.into_iter().flat_map(|word| (word as u32).to_le_bytes()).collect();
        let starts = dfa.entries[0].map(|start| start.map_or(NONE, |state| state.index()));
        Some(Table { cells: bytes(cells), rows: bytes(rows), starts })
    }

    /// As the engine takes it.
    pub fn view<'a>(&'a self, alphabet: &'a AlphabetTables) -> engine::Table<'a> {
        engine::Table { alphabet: alphabet.view(), cells: &self.cells, rows: &self.rows, starts: self.starts }
    }
}

/// Gives each state the first offset near the end at which its cells are free.
fn place_rows(dfa: &Dfa, width: usize) -> Option<Vec<usize>> {
    let (mut rows, mut taken) = (Vec::new(), Vec::<bool>::new());
    let (mut lowest_free, mut end) = (0, 0usize);
    for state in &dfa.states {
        taken.resize(end + 2 * width, false);
        lowest_free = lowest_free.max(end.saturating_sub(2 * width));
        while taken[lowest_free] {
            lowest_free += 1;
        }
        let mut free = (lowest_free..end).filter(|&row| !taken[row]).take(TRIES);
        let row = free.find(|row| state.edges.iter().all(|edge| !taken[row + edge.0.index() + 1])).unwrap_or(end);
        for column in std::iter::once(0).chain(state.edges.iter().map(|edge| edge.0.index() + 1)) {
            taken[row + column] = true;
            end = end.max(row + column + 1);
        }
        if row >> (32 - COLUMN_BITS) != 0 {
            return None;
        }
        rows.push(row);
    }
    Some(rows)
}
