//! Packs a lexer's DFA into its table. See "Rows" in the engine's `rule_table`.

use crate::automata::alphabet::Alphabet;
use crate::automata::dfa::{Dfa, DfaState, Edge, StateId};
use crate::automata::row_packer::RowPacker;
use crate::limits;
use ere_runtime::engine::lexer::rule_table::NOTHING;
use rustc_hash::FxHashMap;

/// The tables of the engine's `RuleTable`.
#[derive(Clone, Debug)]
pub struct RuleTable {
    pub rows: Vec<u8>,
    pub cells: Vec<u8>,
    pub shapes: Vec<u8>,
    pub kinds: usize,
    pub starts: Vec<u8>,
    pub accepts: Vec<u8>,
}

impl RuleTable {
    /// Packs `dfa`, unless it is too large. Its first `conditions` entries are the start
    /// conditions.
    pub(super) fn pack(dfa: &Dfa, alphabet: &Alphabet, conditions: usize) -> Option<RuleTable> {
        let (width, kinds) = (alphabet.count(), kinds(alphabet));
        let (mut rows, mut shapes, mut cells, mut packer) = (Vec::new(), Vec::new(), Vec::new(), RowPacker::default());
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
            let others = state.edges.iter().filter(|edge| Some(edge.target) != usual);
            let row = packer.place(&Vec::from_iter(others.clone().map(|edge| edge.class.index())), width);
            // A cell has the state that owns it, and the state that it leads to.
            cells.resize(cells.len().max(row + width), [None; 2]);
            others.for_each(|edge| cells[row + edge.class.index()] = [Some(number), Some(edge.target.index())]);
            rows.extend((row as u32).to_le_bytes());
            rows.extend(list([usual.map(StateId::index), Some(shape)]));
            if 4 * cells.len() + shapes.len() > limits::lexer::TABLE_BYTES {
                return None;
            }
        }
        let starts = dfa.entries[..conditions].iter().flat_map(|starts| &starts[..kinds]);
        let accepts = dfa.states.iter().flat_map(|state| &state.accepts[..kinds]);
        Some(RuleTable {
            rows,
            cells: list(cells.into_flattened()),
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
