//! Packs a lexer's DFA into its table. See "Rows" in the engine's `rule_table`.

use crate::automata::alphabet::Alphabet;
use crate::automata::dfa::{Dfa, DfaState, Edge, StateId};
use crate::limits;
use ere_runtime::engine::lexer::rule_table::NOTHING;
use rustc_hash::FxHashMap;

/// How many offsets a row tries before it is put at the end.
const TRIES: usize = 48;
/// The content of a cell that no row uses.
const FREE: (usize, usize) = (NOTHING, NOTHING);

/// The tables of the engine's `RuleTable`.
#[derive(Clone, Debug)]
pub struct Table {
    pub rows: Vec<u8>,
    pub cells: Vec<u8>,
    pub shapes: Vec<u8>,
    pub kinds: usize,
    pub starts: Vec<u8>,
    pub accepts: Vec<u8>,
}

impl Table {
    /// Packs `dfa`, unless it is too large. Its first `conditions` entries are the start
    /// conditions.
    pub(super) fn pack(dfa: &Dfa, alphabet: &Alphabet, conditions: usize) -> Option<Table> {
        let (width, kinds) = (alphabet.count(), kinds(alphabet));
        let (mut rows, mut shapes, mut comb) = (Vec::new(), Vec::new(), Comb::default());
        let (mut shape_numbers, mut counts) = (FxHashMap::<Vec<u8>, usize>::default(), vec![0; dfa.states.len()]);
        for (number, state) in dfa.states.iter().enumerate() {
            let (usual, mut shape) = (usual_target(state, &mut counts), vec![0_u8; width.div_ceil(8)]);
            if usual.is_some() {
                state.edges.iter().for_each(|Edge { class, .. }| shape[class.index() / 8] |= 1 << (class.index() % 8));
            }
            let fresh = shape_numbers.len();
            let shape = *shape_numbers.entry(shape).or_insert_with_key(|shape| {
                shapes.extend_from_slice(shape);
                fresh
            });
            let others: Vec<_> = state.edges.iter().copied().filter(|edge| Some(edge.target) != usual).collect();
            rows.extend((comb.place(number, &others, width) as u32).to_le_bytes());
            rows.extend(list([usual.map(StateId::index), Some(shape)]));
            if 4 * comb.cells.len() + shapes.len() > limits::lexer::TABLE_BYTES {
                return None;
            }
        }
        let starts = dfa.entries[..conditions].iter().flat_map(|starts| &starts[..kinds]);
        let accepts = dfa.states.iter().flat_map(|state| &state.accepts[..kinds]);
        Some(Table {
            rows,
            cells: list(comb.cells.iter().flat_map(|&(owner, target)| [Some(owner), Some(target)])),
            shapes,
            kinds,
            starts: list(starts.map(|start| start.map(StateId::index))),
            accepts: list(accepts.map(|rule| rule.map(|rule| rule as usize))),
        })
    }
}

/// Returns how many entries a list that is indexed by kind of character needs.
pub(super) fn kinds(alphabet: &Alphabet) -> usize {
    alphabet.seen_kinds().into_iter().map(usize::from).max().unwrap_or(0) + 1
}

fn list(entries: impl IntoIterator<Item = Option<usize>>) -> Vec<u8> {
    entries.into_iter().flat_map(|entry| (entry.unwrap_or(NOTHING) as u16).to_le_bytes()).collect()
}

/// Returns the state that most transitions lead to, if several do. `counts` is scratch, and is all
/// zeros before and after.
fn usual_target(state: &DfaState, counts: &mut [usize]) -> Option<StateId> {
    let mut usual = (1, None);
    for &Edge { target, .. } in &state.edges {
        counts[target.index()] += 1;
        if counts[target.index()] > usual.0 {
            usual = (counts[target.index()], Some(target));
        }
    }
    state.edges.iter().for_each(|edge| counts[edge.target.index()] = 0);
    usual.1
}

/// Compresses a table by row displacement: sparse rows fill each other's gaps.
#[derive(Default)]
struct Comb {
    /// For each cell, the state that owns it and the state that it leads to.
    cells: Vec<(usize, usize)>,
    lowest_free: usize,
    /// One past the last cell that is taken.
    end: usize,
}

impl Comb {
    /// Adds a row with these `edges`, and returns its offset. All `width` cells from there on
    /// exist.
    fn place(&mut self, owner: usize, edges: &[Edge], width: usize) -> usize {
        let is_free = |cell: usize| self.cells.get(cell).is_none_or(|&cell| cell == FREE);
        let (first, near) = (edges.first().map_or(0, |edge| edge.class.index()), self.end.saturating_sub(2 * width));
        self.lowest_free = (self.lowest_free.max(near)..self.end).find(|&cell| is_free(cell)).unwrap_or(self.end);
        let places = (self.lowest_free.max(first)..self.end).filter(|&cell| is_free(cell)).map(|cell| cell - first);
        let fits = |place: &usize| edges.iter().all(|edge| is_free(place + edge.class.index()));
        let place = places.take(TRIES).find(fits).unwrap_or(self.end.saturating_sub(first));
        self.cells.resize(self.cells.len().max(place + width), FREE);
        for &Edge { class, target } in edges {
            self.cells[place + class.index()] = (owner, target.index());
            self.end = self.end.max(place + class.index() + 1);
        }
        place
    }
}
