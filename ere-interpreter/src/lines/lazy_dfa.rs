//! A DFA whose states are made as the text reaches them, in a cache that is emptied when full.
//!
//! States are those of the subset construction, so a transition also says whether a match ended
//! just before its character. Making one costs as much as a step of the NFA, which keeps a search
//! linear even when the cache never helps.

use super::lanes::{ROW, Table};
use ere_core::automata::alphabet::{Alphabet, ClassId};
use ere_core::automata::lookup::AlphabetTables;
use ere_core::automata::nfa::{Closure, Nfa, Node};
use ere_core::limits::grep::{LARGEST_CACHE, SMALLEST_CACHE};
use ere_runtime::engine::automata::alphabet::{EDGE, Kind};
use ere_runtime::engine::automata::anchored::Run;
use ere_runtime::engine::span::NONE;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Flags a cell before whose character a match ends.
const ACCEPTS: u32 = ROW + 1;
/// Flags a cell that leads nowhere.
const DEAD: u32 = ACCEPTS << 1;
/// A cell that is yet to be worked out.
const UNKNOWN: u32 = DEAD << 1;

/// What a state takes beside its row and its nodes.
const STATE_OVERHEAD: usize = 72;

/// Where a search enters the automaton.
#[derive(Clone, Copy, Debug)]
pub enum Entry {
    /// The NFA's first pattern, from one position.
    Whole,
    /// Its last pattern, from one position.
    Trimmed,
    /// Its last pattern, from every position at once.
    Floating,
}

/// Flags the header of a state that came from [`Entry::Floating`]. The bits below are the kind behind.
const FLOATS: u32 = 4;

/// The states so far.
#[derive(Debug)]
pub struct LazyDfa<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    tables: &'a AlphabetTables,
    nfa_has_looks: bool,
    /// A row for each state, as [`Table`] has them.
    cells: Vec<u32>,
    /// The sorted nodes of each state, and then its header.
    subsets: Vec<Arc<[u32]>>,
    rows: FxHashMap<Arc<[u32]>, u32>,
    starts: [[u32; 4]; 3],
    bytes: usize,
    /// The most that `bytes` may be when a state is added.
    pub(super) capacity: usize,
    closure: Closure,
    reached: Vec<u32>,
}

impl<'a> LazyDfa<'a> {
    /// An empty cache.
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
            closure: Closure::new(nfa),
            reached: Vec::new(),
        }
    }

    #[inline(always)]
    fn enter(&mut self, entry: Entry, before: Kind) -> u32 {
        match self.starts[entry as usize][before as usize % 4] {
            UNKNOWN => self.add_start(entry, before),
            row => row,
        }
    }

    #[cold]
    fn add_start(&mut self, entry: Entry, before: Kind) -> u32 {
        let node = if let Entry::Whole = entry { self.nfa.starts[0] as u32 } else { self.last_start() };
        let row = self.row_of(&[node, u32::from(before) | if let Entry::Floating = entry { FLOATS } else { 0 }]);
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
        if self.bytes > self.capacity {
            self.empty_cache(live);
        }
        let (row, after) = (live[lane] as usize, self.alphabet.kinds[class]);
        let subset = &self.subsets[row / self.width()];
        let (nodes, header) = (&subset[..subset.len() - 1], subset[subset.len() - 1]);
        self.closure.follow(self.nfa, nodes, (header % FLOATS) as Kind, after);

        let mut reached = std::mem::take(&mut self.reached);
        reached.clear();
        reached.extend(self.closure.chars.iter().filter_map(|&node| match self.nfa.nodes[node as usize] {
            Node::Char { set, next } => {
                self.alphabet.sets[set].binary_search(&ClassId(class as u16)).ok().and(Some(next as u32))
            }
            _ => None,
        }));
        reached.extend((header & FLOATS != 0).then(|| self.last_start()));
        reached.sort_unstable();
        reached.dedup();
        reached.push(header & FLOATS | u32::from(after));
        let target = if reached.len() == 1 { DEAD } else { self.row_of(&reached) };
        self.reached = reached;
        self.cells[row + class] = target | if self.closure.accepted.is_empty() { 0 } else { ACCEPTS };
        self.cells[row + class]
    }

    /// Runs from `start` until the automaton dies, which it does at the end of the line at the
    /// latest. With `ANY` it stops at the first match.
    #[inline(always)]
    pub fn run<const ANY: bool>(&mut self, entry: Entry, text: &[u8], start: usize) -> Run {
        let alphabet = self.tables.view();
        let (mut at, mut end) = (start, NONE);
        let before = if self.nfa_has_looks { alphabet.kind_before(text, start) } else { EDGE };
        let mut row = self.enter(entry, before);
        while at < text.len() {
            let (class, length) = alphabet.class_at(text, at);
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

impl Table for LazyDfa<'_> {
    #[inline(always)]
    fn cells(&self) -> &[u32] {
        &self.cells
    }

    #[inline(always)]
    fn start(&mut self, before: Kind) -> u32 {
        self.enter(Entry::Floating, before)
    }

    #[inline(always)]
    fn cell(&mut self, live: &mut [u32], lane: usize, class: usize) -> u32 {
        match self.cells[live[lane] as usize + class] {
            UNKNOWN => self.add_cell(live, lane, class),
            cell => cell,
        }
    }

    /// A floating state never dies, so the cell accepts.
    #[inline(always)]
    fn confirms(&mut self, _: u32, _: &[u8], _: usize) -> bool {
        true
    }
}
