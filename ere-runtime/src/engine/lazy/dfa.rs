//! Runs a lazy DFA.
//!
//! Working out a cell costs as much as a step of the NFA, so a run is linear even if the cache never helps.

use super::automata::alphabet::{Classified, Kind, OTHER};
use super::automata::anchored::Run;
use super::automata::asking::Ask;
use super::automata::nfa::Nfa;
use super::cache::{ACCEPTS, ASKS, Cache, DEAD, LOOPS, ROW, TEXT_END, UNKNOWN, key_at};
use super::meter;
use super::span::NONE;
use super::subset::{Mode, Source, Step, asked_condition, header, matched_patterns};

/// An NFA that runs as a DFA. Its states are in a [`Cache`], which must serve no other automaton.
#[derive(Clone, Copy, Debug)]
pub struct LazyDfa<'a> {
    pub nfa: Nfa<'a>,
    pub cells: Cells,
    /// As in a [`Source`].
    pub verdicts: &'a [Option<bool>],
}

/// What the cells of a lazy DFA say, besides whether it accepts or dies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cells {
    /// Nothing. A reader can then take any cell above [`ROW`] for the end of its run.
    Bare,
    /// They mark the states that loop.
    WithLoops,
    /// They also lead to states that say which patterns of a set matched.
    WithPatterns,
}

/// A state that all of these lead back to is mostly left only after many bytes. A loop of its own then saves four cycles
/// for each, and leaving that costs a mispredicted branch.
const COMMON_BYTES: &[u8] = b" etaoinsrhldcumfpgwyb";

/// How far a run has come.
#[derive(Clone, Copy, Debug)]
pub struct Paused {
    pub at: usize,
    /// The row of its state, or [`DEAD`] once it is over.
    pub row: u32,
    /// The end of its last match, or [`NONE`].
    pub end: usize,
}

impl LazyDfa<'_> {
    #[inline(always)]
    fn classes(&self) -> usize {
        self.nfa.alphabet.kinds.len()
    }

    fn source(&self) -> Source<'_> {
        Source { nfa: &self.nfa, is_set: self.cells == Cells::WithPatterns, verdicts: self.verdicts }
    }

    /// The row in which a run begins after a character of the kind `before`. Other rows stay valid.
    #[inline(always)]
    pub fn start(&self, cache: &mut Cache, mode: Mode, before: Kind) -> u32 {
        match cache.starts[mode as usize][before as usize] {
            UNKNOWN => self.add_start(cache, mode, before),
            row => row,
        }
    }

    #[cold]
    fn add_start(&self, cache: &mut Cache, mode: Mode, before: Kind) -> u32 {
        let key = [header(mode, before), self.nfa.start as u32];
        let row = cache.row(self.classes(), if mode == Mode::Anchored { &key } else { &key[..1] });
        cache.starts[mode as usize][before as usize] = row;
        row
    }

    /// A run that begins at `start`.
    #[inline(always)]
    pub fn begin(&self, cache: &mut Cache, mode: Mode, text: &[u8], start: usize) -> Paused {
        let before = if self.nfa.looks.is_empty() { OTHER } else { self.nfa.alphabet.kind_before(text, start) };
        Paused { at: start, row: self.start(cache, mode, before), end: NONE }
    }

    /// The cell in `column` of the row `live[lane]`. This may renumber the rows in `live`, and forget all others.
    #[inline(always)]
    pub fn cell(&self, cache: &mut Cache, live: &mut [u32], lane: usize, column: usize) -> u32 {
        match cache.words[live[lane] as usize + column] {
            UNKNOWN => self.add_cell(cache, live, lane, column),
            cell => cell,
        }
    }

    #[cold]
    #[inline(never)]
    fn add_cell(&self, cache: &mut Cache, live: &mut [u32], lane: usize, column: usize) -> u32 {
        let (classes, is_set) = (self.classes(), self.cells == Cells::WithPatterns);
        let from = key_at(&cache.words, classes, live[lane]);
        let Step { accepts, is_dead, asks, is_end } = cache.subsets.step(self.source(), from, column);
        let mut cell = if asks {
            ASKS
        } else if accepts {
            ACCEPTS
        } else {
            0
        } | if is_dead || is_end { DEAD } else { 0 };
        if cell & DEAD == 0 || is_set && accepts {
            let key = core::mem::take(&mut cache.subsets.key);
            cell |= cache.row_keeping(classes, &key, live);
            cache.subsets.key = key;
            if cell & ROW == live[lane] && self.cells != Cells::Bare && self.mostly_loops(cache, live[lane], cell) {
                cell |= LOOPS;
            }
        }
        cache.words[live[lane] as usize + column] = cell;
        cell
    }

    /// Whether the common bytes all have `cell` in `row`, which leads back to it. Their cells are then marked.
    fn mostly_loops(&self, cache: &mut Cache, row: u32, cell: u32) -> bool {
        let (alphabet, row_start) = (&self.nfa.alphabet, row as usize);
        let classes = || COMMON_BYTES.iter().map(|&byte| alphabet.narrow[byte as usize] as usize);
        for class in classes() {
            if cache.words[row_start + class] == UNKNOWN {
                let key = key_at(&cache.words, self.classes(), row);
                let Step { accepts, .. } = cache.subsets.step(self.source(), key, class);
                if cache.subsets.key != key {
                    return false;
                }
                cache.words[row_start + class] = row | if accepts { ACCEPTS } else { 0 };
            }
            if cache.words[row_start + class] & !LOOPS != cell {
                return false;
            }
        }
        classes().for_each(|class| cache.words[row_start + class] |= LOOPS);
        true
    }

    /// Whether no thread has read anything, in a run that starts one at every position.
    #[inline]
    pub fn is_idle(&self, cache: &Cache, row: u32) -> bool {
        key_at(&cache.words, self.classes(), row).len() == 1
    }

    /// Runs the automaton from `start`, as a [`RunFn`](super::automata::anchored::RunFn) does.
    #[inline(always)]
    pub fn run(&self, cache: &mut Cache, text: &[u8], start: usize, any: bool, ask: Ask) -> Run {
        let begun = self.begin(cache, Mode::Anchored, text, start);
        let Paused { at, end, .. } = self.resume(cache, text, begun, NONE, any, ask);
        Run { end, stop: at }
    }

    /// Goes on with a run until it is over, or has come to `until` within the text. With `any`, a match ends it.
    #[inline(always)]
    pub fn resume(&self, cache: &mut Cache, text: &[u8], paused: Paused, until: usize, any: bool, ask: Ask) -> Paused {
        let (Paused { mut at, mut row, mut end }, within) = (paused, &text[..text.len().min(until)]);
        let (narrow, last) = (self.nfa.alphabet.narrow, if any { DEAD | ACCEPTS } else { DEAD });
        loop {
            let (cells, mut cell) = (cache.cells(), UNKNOWN);
            while let Some(&class) = within.get(at).and_then(|&byte| narrow.get(byte as usize)) {
                let next = cells[row as usize + class as usize];
                if next <= ROW {
                    row = next;
                } else if next & (last | UNKNOWN) == 0 {
                    if next & LOOPS != 0 {
                        at = end_of_loop(&cells[row as usize..], narrow, within, at + 1, next) - 1;
                    }
                    (row, end) = (next & ROW, if next & ACCEPTS != 0 { at } else { end });
                } else {
                    cell = next;
                    break;
                }
                at += 1;
            }
            let mut length = 1;
            if cell >= UNKNOWN {
                if at >= within.len() && at < text.len() {
                    return Paused { at, row, end };
                }
                (cell, length) = self.step(cache, text, at, row, ask);
            }
            end = if cell & ACCEPTS != 0 { at } else { end };
            if cell & last != 0 {
                return Paused { at, row: DEAD, end };
            }
            (row, at) = (cell & ROW, at + length);
        }
    }

    /// The cell of `row` for the character at `at` or the end of the text, and the character's length.
    #[inline(always)]
    fn step(&self, cache: &mut Cache, text: &[u8], at: usize, row: u32, ask: Ask) -> (u32, usize) {
        let Classified { class, length } = match at < text.len() {
            true => self.nfa.alphabet.class_at(text, at),
            false => Classified { class: self.classes() + TEXT_END, length: 0 },
        };
        (self.answered_cell(cache, row, class, at, ask), length)
    }

    /// The cell in `column` of `row`, once its questions about the position `at` are answered.
    #[inline(always)]
    fn answered_cell(&self, cache: &mut Cache, row: u32, column: usize, at: usize, ask: Ask) -> u32 {
        let mut cell = self.cell(cache, &mut [row], 0, column);
        while cell >= ASKS {
            let answer = ask(asked_condition(key_at(&cache.words, self.classes(), cell & ROW)), at);
            cell = self.cell(cache, &mut [cell & ROW], 0, usize::from(answer));
        }
        cell
    }

    /// Works like [`ReadBack::run_back`](super::automata::anchored::ReadBack::run_back). The NFA must be that of the
    /// reversed pattern.
    pub fn run_back(&self, cache: &mut Cache, text: &[u8], lowest: usize, end: usize, ask: Ask) -> Run {
        let alphabet = &self.nfa.alphabet;
        let (mut at, mut start) = (end, NONE);
        let mut row = self.start(cache, Mode::Anchored, alphabet.kind_after(text, end));
        loop {
            let Classified { class, length } = match at {
                0 => Classified { class: self.classes() + TEXT_END, length: 0 },
                _ => alphabet.class_before(text, at),
            };
            let cell = self.answered_cell(cache, row, class, at, ask);
            start = if cell & ACCEPTS != 0 { at } else { start };
            if cell & DEAD != 0 || at - length < lowest {
                meter::count(end - at);
                return Run { end: start, stop: at };
            }
            (row, at) = (cell & ROW, at - length);
        }
    }

    /// Reads the text from `start` on, and shows `found` each pattern of a set that matches, until it returns `false`.
    /// A pattern may be shown more than once.
    pub fn each_match(
        &self,
        cache: &mut Cache,
        mode: Mode,
        text: &[u8],
        start: usize,
        ask: Ask,
        mut found: impl FnMut(usize) -> bool,
    ) {
        let Paused { mut at, mut row, .. } = self.begin(cache, mode, text, start);
        loop {
            let (cell, mut length) = self.step(cache, text, at, row, ask);
            if cell & LOOPS != 0 {
                let (cells, narrow) = (&cache.cells()[(cell & ROW) as usize..], self.nfa.alphabet.narrow);
                length = end_of_loop(cells, narrow, text, at + length, cell) - at;
            }
            let is_done = cell & ACCEPTS != 0
                && !matched_patterns(key_at(&cache.words, self.classes(), cell & ROW)).all(&mut found);
            if is_done || cell & DEAD != 0 {
                return meter::count(at - start);
            }
            (row, at) = (cell & ROW, at + length);
        }
    }
}

/// The first position from `at` on whose byte has another cell in `row` than `cell`.
#[inline(always)]
fn end_of_loop(row: &[u32], narrow: &[u8], text: &[u8], mut at: usize, cell: u32) -> usize {
    while text.get(at).and_then(|&byte| narrow.get(byte as usize)).is_some_and(|&class| row[class as usize] == cell) {
        at += 1;
    }
    at
}
