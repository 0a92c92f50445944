//! Packs a DFA into the table that the engine reads.

use super::alphabet::{Alphabet, ClassId};
use super::dfa::{Dfa, DfaState, Edge};
use super::lookup::AlphabetTables;
use super::row_packer::RowPacker;
use crate::frequency::Frequencies;
use crate::hir::ByKind;
use crate::limits;
use ere_runtime::engine::automata::table::{self as engine, COLUMN, COLUMN_BITS, FIRST_CLASS, LOOPS};
use ere_runtime::engine::span::NONE;

/// The largest share of bytes that may leave a self-loop which is run as a loop of its own. That
/// saves four cycles a byte, and leaving it costs a mispredicted branch of twenty.
const MOST_EXITS: f64 = 0.08;

/// The tables of an [`engine::Table`].
#[derive(Clone, Debug)]
pub struct Table {
    pub cells: Vec<u8>,
    pub rows: Vec<u8>,
    pub starts: ByKind<usize>,
}

impl Table {
    /// The number of states.
    pub fn states(&self) -> usize {
        self.rows.len() / 4
    }

    /// Packs `dfa` with the start states of its first entry, unless it is too large.
    pub fn pack(dfa: &Dfa, alphabet: &Alphabet) -> Option<Table> {
        Table::pack_wider(dfa, alphabet, 0)
    }

    /// Like `pack`, for a DFA that has `extra` classes after those of `alphabet`.
    pub fn pack_wider(dfa: &Dfa, alphabet: &Alphabet, extra: usize) -> Option<Table> {
        let width = FIRST_CLASS + alphabet.count() + extra;
        if dfa.states.len() > limits::TABLE_STATES || dfa.transitions() > limits::TABLE_TRANSITIONS || width > COLUMN {
            return None;
        }
        let rows = place_rows(dfa, width)?;
        let shares = ClassShares::new(alphabet);
        let mut cells = vec![COLUMN; rows.iter().max().map_or(0, |last| last + width)];
        for (number, (state, &row)) in dfa.states.iter().zip(&rows).enumerate() {
            let accepts: usize = state.accepts.iter().rev().fold(0, |bits, one| bits << 1 | usize::from(one.is_some()));
            let flags = accepts | if shares.mostly_loops(number, state) { LOOPS } else { 0 };
            (cells[row], cells[row + 1]) = (flags << COLUMN_BITS, number << COLUMN_BITS | 1);
            for &Edge { class, target } in &state.edges {
                let column = FIRST_CLASS + class.index();
                cells[row + column] = rows[target.index()] << COLUMN_BITS | column;
            }
        }
        let bytes = |words: Vec<usize>| words.into_iter().flat_map(|word| (word as u32).to_le_bytes()).collect();
        let starts = dfa.entries[0].map(|start| start.map_or(NONE, |state| state.index()));
        Some(Table { cells: bytes(cells), rows: bytes(rows), starts })
    }

    /// Lends the tables to the engine.
    pub fn view<'a>(&'a self, alphabet: &'a AlphabetTables) -> engine::Table<'a> {
        engine::Table { alphabet: alphabet.view(), cells: &self.cells, rows: &self.rows, starts: self.starts }
    }
}

/// For each class, the share of a typical text that its one-byte characters make up.
pub(crate) struct ClassShares(Vec<f64>);

impl ClassShares {
    pub fn new(alphabet: &Alphabet) -> ClassShares {
        let (mut shares, frequencies) = (vec![0.0; alphabet.count()], Frequencies::ordinary());
        for (byte, class) in alphabet.narrow_classes().into_iter().enumerate() {
            shares[usize::from(class)] += frequencies.of_byte(byte as u8);
        }
        ClassShares(shares)
    }

    /// Returns each class's share among the one-byte characters.
    pub fn of_one_byte_characters(&self) -> Vec<f64> {
        let all: f64 = self.0.iter().sum();
        self.0.iter().map(|share| share / all).collect()
    }

    /// Returns whether the state with this number should get the flag [`LOOPS`].
    fn mostly_loops(&self, number: usize, state: &DfaState) -> bool {
        let loops = state.edges.iter().filter(|edge| edge.target.index() == number);
        self.are_most(loops.map(|edge| edge.class))
            && state.accepts.iter().all(|accepts| accepts.is_some() == state.accepts[0].is_some())
    }

    /// Returns whether a self-loop on `classes` is seldom left.
    pub fn are_most(&self, classes: impl Iterator<Item = ClassId>) -> bool {
        let staying: f64 = classes.filter_map(|class| self.0.get(class.index())).sum();
        staying > 0.0 && staying > (1.0 - MOST_EXITS) * self.0.iter().sum::<f64>()
    }
}

/// Returns the offset of each state's row, unless one is too large for a cell.
fn place_rows(dfa: &Dfa, width: usize) -> Option<Vec<usize>> {
    let mut packer = RowPacker::default();
    let place = |state: &DfaState| {
        let columns = (0..FIRST_CLASS).chain(state.edges.iter().map(|edge| FIRST_CLASS + edge.class.index()));
        Some(packer.place(&Vec::from_iter(columns), width)).filter(|row| row >> (32 - COLUMN_BITS) == 0)
    };
    dfa.states.iter().map(place).collect()
}
