//! A DFA whose states are made as the text reaches them, in a cache that is emptied when full.
//!
//! States are those of the subset construction, so a transition also says whether a match ended
//! just before its character. Making one costs as much as a step of the NFA, which keeps a search
//! linear even when the cache never helps.

use super::lanes::{LaneTable, ROW};
use super::memory;
use ere_core::automata::alphabet::{Alphabet, ClassId};
use ere_core::automata::lookup::AlphabetTables;
use ere_core::automata::nfa::{Closure, Nfa, Node};
use ere_core::limits::grep::{LARGEST_CACHE, SMALLEST_CACHE};
use ere_runtime::engine::automata::alphabet::{Classified, EDGE, Kind};
use ere_runtime::engine::automata::anchored::Run;
use ere_runtime::engine::span::NONE;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// This bit of a cell says that a match ends just before the cell's character.
const ACCEPTS: u32 = ROW + 1;
/// This bit of a cell says that no match can go on.
const DEAD: u32 = ACCEPTS << 1;
/// A cell holds this until it is worked out.
const UNKNOWN: u32 = DEAD << 1;

/// A state takes about this many bytes besides its row and its nodes.
const STATE_OVERHEAD: usize = 72;

/// Where a search enters the automaton.
#[derive(Clone, Copy, Debug)]
pub enum DfaStart {
    /// The NFA's first pattern, which finds spans, starts at one position.
    Whole,
    /// The NFA's last pattern, which selects lines, starts at one position.
    Trimmed,
    /// The NFA's last pattern starts at every position.
    Unanchored,
}

/// This bit of a state's header stands for [`DfaStart::Unanchored`]. The lower bits hold the last character's kind.
const UNANCHORED: u32 = 4;

#[derive(Debug)]
pub struct LazyDfa<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    tables: &'a AlphabetTables,
    nfa_has_looks: bool,
    /// Each state has a row here, laid out as [`LaneTable`] requires.
    cells: Vec<u32>,
    /// The sorted nodes of each state, and then its header.
    subsets: Vec<Arc<[u32]>>,
    rows: FxHashMap<Arc<[u32]>, u32>,
    starts: [[u32; 4]; 3],
    bytes: usize,
    /// The cache is emptied when `bytes` passes this, or sooner if the system has no more memory.
    pub(super) capacity: usize,
    /// Memory has been claimed for this many bytes of states.
    claimed: usize,
    closure: Closure,
    reached: Vec<u32>,
}

impl<'a> LazyDfa<'a> {
    pub fn new(nfa: &'a Nfa, alphabet: &'a Alphabet, tables: &'a AlphabetTables) -> Self {
        LazyDfa {
            nfa,
            alphabet,
            tables,
            nfa_has_looks: nfa.has_looks(),
            cells: Vec::new(),
            subsets: Vec::new(),
            rows: FxHashMap::default(),
            starts: [[UNKNOWN; 4]; 3],
            bytes: 0,
            capacity: (nfa.nodes.len() * 256).clamp(SMALLEST_CACHE, LARGEST_CACHE),
            claimed: SMALLEST_CACHE / 32,
            closure: Closure::new(nfa),
            reached: Vec::new(),
        }
    }

    #[inline(always)]
    fn enter(&mut self, entry: DfaStart, before: Kind) -> u32 {
        match self.starts[entry as usize][before as usize % 4] {
            UNKNOWN => self.add_start(entry, before),
            row => row,
        }
    }

    #[cold]
    fn add_start(&mut self, entry: DfaStart, before: Kind) -> u32 {
        let node = if let DfaStart::Whole = entry { self.nfa.starts[0] as u32 } else { self.last_start() };
        let row =
            self.row_of(&[node, u32::from(before) | if let DfaStart::Unanchored = entry { UNANCHORED } else { 0 }]);
        self.starts[entry as usize][before as usize] = row;
        row
    }

    fn width(&self) -> usize {
        self.alphabet.count() + 1
    }

    fn last_start(&self) -> u32 {
        self.nfa.starts[self.nfa.starts.len() - 1] as u32
    }

    fn row_of(&mut self, subset: &[u32]) -> u32 {
        if let Some(&row) = self.rows.get(subset) {
            return row;
        }
        let (row, subset) = (self.cells.len(), Arc::<[u32]>::from(subset));
        self.cells.resize(row + self.alphabet.count(), UNKNOWN);
        self.cells.push(row as u32);
        self.bytes += STATE_OVERHEAD + 4 * (self.width() + subset.len());
        self.rows.insert(subset.clone(), row as u32);
        self.subsets.push(subset);
        row as u32
    }

    /// Forgets every state but those at `live`, which get new rows.
    fn empty_cache(&mut self, live: &mut [u32]) {
        let subsets = std::mem::take(&mut self.subsets);
        self.cells.clear();
        self.rows.clear();
        (self.starts, self.bytes) = ([[UNKNOWN; 4]; 3], 0);
        for row in live {
            *row = self.row_of(&subsets[*row as usize / self.width()]);
        }
    }

    /// Works out the cell for `class` in the row `live[lane]`. Rows that are not in `live` may be lost.
    #[cold]
    fn add_cell(&mut self, live: &mut [u32], lane: usize, class: usize) -> u32 {
        // The vectors and the map double as they grow, so twice the growth is claimed.
        if self.bytes > self.claimed && memory::claim(2 * self.claimed).is_ok() {
            self.claimed *= 2;
        }
        if self.bytes > self.capacity.min(self.claimed) {
            self.empty_cache(live);
        }
        let (row, after) = (live[lane] as usize, self.alphabet.kinds[class]);
        let subset = &self.subsets[row / self.width()];
        let (nodes, header) = (&subset[..subset.len() - 1], subset[subset.len() - 1]);
        self.closure.follow(self.nfa, nodes, (header % UNANCHORED) as Kind, after);

        let mut reached = std::mem::take(&mut self.reached);
        reached.clear();
        reached.extend(self.closure.chars.iter().filter_map(|&node| match self.nfa.nodes[node as usize] {
            Node::Char { set, next } => {
                self.alphabet.sets[set].binary_search(&ClassId(class as u16)).ok().and(Some(next as u32))
            }
            _ => None,
        }));
        reached.extend((header & UNANCHORED != 0).then(|| self.last_start()));
        reached.sort_unstable();
        reached.dedup();
        reached.push(header & UNANCHORED | u32::from(after));
        let target = if reached.len() == 1 { DEAD } else { self.row_of(&reached) };
        self.reached = reached;
        self.cells[row + class] = target | if self.closure.accepted.is_empty() { 0 } else { ACCEPTS };
        self.cells[row + class]
    }

    /// Runs from `start` until the automaton dies, which it does at the end of the line at the
    /// latest. With `ANY` it stops at the first match.
    #[inline(always)]
    pub fn run<const ANY: bool>(&mut self, entry: DfaStart, text: &[u8], start: usize) -> Run {
        let alphabet = self.tables.view();
        let (mut at, mut end) = (start, NONE);
        let before = if self.nfa_has_looks { alphabet.kind_before(text, start) } else { EDGE };
        let mut row = self.enter(entry, before);
        while at < text.len() {
            let Classified { class, length } = alphabet.class_at(text, at);
            let mut cell = self.cells[row as usize + class];
            if cell > ROW {
                if cell == UNKNOWN {
                    cell = self.add_cell(&mut [row], 0, class);
                }
                if cell & ACCEPTS != 0 {
                    end = at;
                }
                if ANY && end != NONE || cell & DEAD != 0 {
                    break;
                }
                cell &= ROW;
            }
            (row, at) = (cell, at + length);
        }
        Run { end, stop: at }
    }
}

impl LaneTable for LazyDfa<'_> {
    #[inline(always)]
    fn cells(&self) -> &[u32] {
        &self.cells
    }

    #[inline(always)]
    fn start(&mut self, before: Kind) -> u32 {
        self.enter(DfaStart::Unanchored, before)
    }

    #[inline(always)]
    fn cell(&mut self, live: &mut [u32], lane: usize, class: usize) -> u32 {
        match self.cells[live[lane] as usize + class] {
            UNKNOWN => self.add_cell(live, lane, class),
            cell => cell,
        }
    }

    /// An unanchored state never dies, so a cell that stops the quick loop accepts.
    #[inline(always)]
    fn confirms(&mut self, _: u32, _: &[u8], _: usize) -> bool {
        true
    }
}
