//! The unanchored DFA: the guard's simulation, worked out ahead as a DFA that takes one step a character.
//!
//! It runs from every start at once, and so finds where the leftmost match ends. A DFA of the
//! pattern reversed then finds where that match starts.

use super::automata::alphabet::{KIND_COUNT, Kind, Place};
use super::automata::anchored::ReadBack;
use super::automata::table::{Stop, Table};
use super::guard::Guard;
use super::meter;
use super::span::{NONE, Span};

/// The forward table has so many columns after those of the classes. There is one for each kind of
/// character after a match, which leads to the state that the next search begins in, if that has
/// doomed threads. The last has a cell if no thread has read anything.
pub const EXTRA_COLUMNS: usize = KIND_COUNT + 1;
/// The index of the last extra column.
pub const IDLE: usize = KIND_COUNT;
/// Once its turn is over, the DFA looks every so many bytes whether it is idle. A prime fits no text's period.
pub const OVERTIME: usize = 251;

/// The two automata, for a pattern that cannot match the empty text.
#[derive(Clone, Copy, Debug)]
pub struct UnanchoredDfa<'a> {
    /// Accepts where the leftmost match so far ends.
    pub forward: &'a Table<'a>,
    /// Reads a match backwards.
    pub reverse: &'a Table<'a>,
}

impl UnanchoredDfa<'_> {
    /// Searches as a [`Fallback`](super::guard::Fallback) does.
    #[inline]
    pub fn run(&self, text: &[u8], start: usize, any: bool, guard: &mut Guard) -> Result<Span, usize> {
        let (table, mut until) = (self.forward, guard.fallback_until(start));
        let start = table.alphabet.boundary_from(text, start);
        let extra = |row: usize, column: usize| table.follow(row, table.alphabet.kinds.len() + column);
        let mut row = match guard.doomed_at.take() {
            Some(at) if at == start => guard.scratch().doomed[0],
            _ => table.first_row(table.alphabet.kind_before(text, start)).ok_or(start)?,
        };
        let (mut at, mut found): (usize, Option<(usize, usize, Kind)>) = (start, None);
        let resume = loop {
            Stop { at, row } = table.coast(&text[..text.len().min(until)], at, row, !any);
            if at >= until {
                if extra(row, IDLE).is_some() {
                    break at;
                }
                until = at + OVERTIME;
            }
            let place @ Place { length, .. } = table.alphabet.place(text, at, 0);
            if table.accepts(row, place.after) {
                found = Some((at, row, place.after));
            }
            match table.follow(row, place.class) {
                Some(next) if length > 0 && !(any && found.is_some()) => (at, row) = (at + length, next),
                _ => break NONE,
            }
        };
        meter::count(at - start + 1);
        let (end, row, after) = found.ok_or(resume)?;
        if let Some(next) = extra(row, after as usize).filter(|_| !any) {
            (guard.doomed_at, guard.scratch().doomed[0]) = (Some(end), next);
        }
        // A match is never empty, and where each byte is one, going back would take a third of the time.
        Ok(Span::new(if end == start + 1 { start } else { self.reverse.run_back(text, start, end, false).end }, end))
    }
}
