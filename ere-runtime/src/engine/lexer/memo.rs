//! The run through a lexer's table that stays linear, and can pause for more input.
//!
//! # Known runs
//!
//! The rules `a` and `a*b` read all of `aaaa…` for every token. So a run that reads far past its
//! token is remembered, as a state and the match that it ended with. Later runs step it alongside,
//! and one that falls into its state has the same future, so it stops there. Each state is thus
//! read at each position by one run at most.

use super::automata::alphabet::OTHER;
use super::list::List;
use super::meter;
use super::rule_table::{NOTHING, PATIENCE, RuleTable, Thread, merge};

/// The runs that are remembered, and the one under way. Its positions are offsets in the whole input.
#[derive(Clone, Debug, Default)]
pub struct Memo<L> {
    known: L,
    /// Where the known runs stand, and where the one under way began.
    start: usize,
    own: Thread,
    /// How far that has read.
    at: usize,
}

/// A window, and the offset of its start in the whole input.
pub type Window<'t> = (&'t [u8], usize);

impl<L: List<Thread>> Memo<L> {
    /// Whether any run is remembered.
    pub fn has_runs(&self) -> bool {
        !self.known.is_empty()
    }

    /// Forgets them, because the text has changed.
    pub fn forget(&mut self) {
        self.known.cut(0);
    }

    /// Begins a run in `state`, at position `start` of the window.
    pub fn begin(&mut self, table: &RuleTable<'_>, (text, base): Window<'_>, start: usize, state: usize) {
        if L::HAS_ROOM && self.has_runs() {
            let mut at = self.start.wrapping_sub(base);
            while at < start && self.known.iter().any(|thread| thread.state != NOTHING) {
                let (class, length) = table.alphabet.class_at(text, at);
                meter::count(self.known.len());
                self.known.iter_mut().for_each(|thread| thread.state = table.follow(thread.state, class));
                at += length;
            }
            merge(&mut self.known, |state| at == start && table.is_endless(state));
            self.known.iter_mut().for_each(|thread| thread.ahead = thread.state);
        }
        self.start = base.wrapping_add(start);
        self.at = self.start;
        self.own = Thread { state, ahead: state, rule: NOTHING, end: self.start };
    }

    /// Runs on, and says whether the match is decided. It is not if the window ends first, unless
    /// that `is_last`.
    #[inline(always)]
    pub fn resume(&mut self, table: &RuleTable<'_>, (text, base): Window<'_>, is_last: bool) -> bool {
        let (mut own, mut at) = (self.own, self.at.wrapping_sub(base));
        while own.ahead != NOTHING {
            if let Some(joined) = self.known.iter().find(|thread| L::HAS_ROOM && thread.ahead == own.ahead) {
                // A match that ends behind this position is no part of the shared future.
                if joined.rule != NOTHING && joined.end.wrapping_sub(base.wrapping_add(at)) as isize >= 0 {
                    own.rule = joined.rule;
                    own.end = joined.end;
                }
                own.ahead = NOTHING;
                break;
            }
            let (place, length) = table.alphabet.place(text, at, OTHER);
            if length == 0 && !is_last && table.is_open(own.ahead) {
                break;
            }
            if table.rule(own.ahead, place.after) != NOTHING {
                own.rule = table.rule(own.ahead, place.after);
                own.end = base.wrapping_add(at);
            }
            meter::count(self.known.len() + 1);
            if L::HAS_ROOM {
                self.known.iter_mut().for_each(|thread| thread.ahead = table.follow(thread.ahead, place.class));
            }
            own.ahead = table.follow(own.ahead, place.class);
            at += length;
        }
        self.own = own;
        self.at = base.wrapping_add(at);
        own.ahead == NOTHING
    }

    /// The rule of the decided run, or [`NOTHING`], and the end of its token in the window.
    pub fn finish(&mut self, table: &RuleTable<'_>, (text, base): Window<'_>) -> (usize, usize) {
        let (start, end) = (self.start.wrapping_sub(base), self.own.end.wrapping_sub(base));
        let end = table.token_end::<L>(text, self.own.rule, start, end);
        if self.at.wrapping_sub(base) > end + PATIENCE {
            self.known.add(self.own);
        }
        (self.own.rule, end)
    }
}
