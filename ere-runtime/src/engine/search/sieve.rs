//! The sieve: a small DFA that runs from every start at once, and passes over the text that has no match.
//!
//! It is the DFA of the pattern with looser counts, so it accepts wherever a match ends, and perhaps elsewhere too.

use super::automata::alphabet::{EDGE, Place};
use super::automata::anchored::Run;
use super::automata::table::{Stop, Table};
use super::guard::{Guard, Verdict};
use super::meter;
use super::span::{NONE, Span};

/// Every so many bytes, it looks whether it is idle. A prime fits no text's period.
const STRIDE: usize = 61;
/// Once it has accepted, the starts in at least so many bytes are left to slower engines, which take long to begin.
const SHORTEST_REST: usize = 128;

#[derive(Clone, Copy, Debug)]
pub struct Sieve<'a> {
    /// It has one more column than there are classes, with a cell for the states in which no thread has read anything.
    pub table: &'a Table<'a>,
    /// The length in bytes of the longest match, or [`NONE`].
    pub longest: usize,
    /// What it accepts in fewer bytes than this is a match of the pattern itself.
    pub exact_within: usize,
}

impl Sieve<'_> {
    /// Searches as a [`Fallback`](super::guard::Fallback) does, or gives `None` if a match may be near. With `any`, only
    /// the end of a match is right.
    #[inline(never)]
    pub fn search(&self, text: &[u8], start: usize, any: bool, guard: &mut Guard) -> Option<Verdict> {
        if guard.doomed_at.is_some() || start < guard.scratch().sifted_until {
            return None;
        }
        let until = if guard.is_tripped(start) { guard.fallback_until(start) } else { start };
        let first = self.table.alphabet.boundary_from(text, start);
        let Span { start: near, end } = self.first_end(text, first, until, NONE);
        if end == NONE {
            return Some(Err(near));
        } else if any && end - near < self.exact_within {
            return Some(Ok(Span::new(near, end)));
        }
        guard.scratch().sifted_until = end.max(near + SHORTEST_REST);
        (near > start).then_some(Err(near))
    }

    /// Runs a pattern that is anchored at the start of the text, as a [`RunFn`](super::automata::anchored::RunFn) does.
    /// Where that may match, `exact` runs too.
    #[inline(always)]
    pub fn run(&self, exact: impl Fn(&[u8], usize, bool) -> Run, text: &[u8], start: usize, any: bool) -> Run {
        let mut sifted = Run { end: NONE, stop: start };
        if start == 0 {
            sifted.end = self.first_end(text, start, NONE, self.longest).end;
            sifted.stop = sifted.end.min(self.longest).min(text.len());
        }
        if sifted.end == NONE || any && sifted.end < self.exact_within { sifted } else { exact(text, start, any) }
    }

    /// Reads from `at` on until it accepts, is idle at or after `until`, or has passed `limit`. No match starts before
    /// the start of the result, and none ends before its end.
    #[inline(never)]
    fn first_end(&self, text: &[u8], mut at: usize, until: usize, limit: usize) -> Span {
        let (table, from, mut idle_at) = (self.table, at, at);
        let mut next = table.first_row(table.alphabet.kind_before(text, at));
        let mut look_at = at + STRIDE;
        let found = loop {
            let Some(mut row) = next.filter(|_| at <= limit) else { break Span::new(NONE, NONE) };
            Stop { at, row } = table.coast(&text[..text.len().min(look_at)], at, row, false);
            if at >= look_at {
                let is_idle = table.follow(row, table.alphabet.kinds.len()).is_some();
                (idle_at, look_at) = (if is_idle { at } else { idle_at }, at + STRIDE);
                if is_idle && at >= until {
                    break Span::new(at, NONE);
                }
            }
            let Place { class, after, length, .. } = table.alphabet.place(text, at, EDGE);
            if table.accepts(row, after) {
                break Span::new(idle_at.max(table.alphabet.boundary_from(text, at.saturating_sub(self.longest))), at);
            }
            (at, next) = (at + length, table.follow(row, class).filter(|_| length > 0));
        };
        meter::count(at - from + 1);
        found
    }
}
