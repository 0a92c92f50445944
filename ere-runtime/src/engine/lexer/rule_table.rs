//! A lexer's automaton as a table, and the run through it that can pause for more input.
//!
//! # Known runs
//!
//! The rules `a` and `a*b` read all of `aaaa…` for every token. So a run that reads far past its
//! token is remembered, as a state and the match that it ended with. Later runs step it alongside,
//! and one that falls into its state has the same future, so it stops there. Each state is thus
//! read at each position by one run at most.

use super::automata::alphabet::{Kind, OTHER, read16, read32};
use super::automata::table::Table;
use super::list::List;
use super::meter;

/// No rule, or no state.
pub const NOTHING: usize = 0xFFFF;
/// How far a run may read past its token and not be remembered.
pub const PATIENCE: usize = 32;

/// Where a rule with trailing context cuts its match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    /// So many bytes after the start.
    AfterStart(usize),
    /// So many bytes before the end.
    BeforeEnd(usize),
    /// After the longest token that leaves a context. These are the states that start each.
    Search(usize, usize),
}

/// The automaton of all the rules. Its lists are of `u16`.
#[derive(Clone, Copy, Debug)]
pub struct RuleTable<'a> {
    /// The transitions.
    pub table: &'a Table<'a>,
    /// How many kinds of character the next two lists have.
    pub kinds: usize,
    /// For each condition, the first state after each kind of character.
    pub starts: &'a [u8],
    /// For each state, the rule that it accepts before each kind of character.
    pub accepts: &'a [u8],
    /// A bit for each state from which a run can go on for ever past its token.
    pub endless: &'a [u8],
    /// The rules with trailing context, in order.
    pub cuts: &'a [(usize, Cut)],
}

/// A run: where it stands, and its best match.
#[derive(Clone, Copy, Debug, Default)]
pub struct Thread {
    row: usize,
    /// Where it stands while it is stepped alongside, or `GONE`.
    ahead: usize,
    /// The rule of the match, or [`NOTHING`].
    rule: usize,
    /// The end of the match, as an offset in the whole input.
    end: usize,
}

const GONE: usize = usize::MAX;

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

impl RuleTable<'_> {
    fn row(&self, state: usize) -> usize {
        if state == NOTHING { GONE } else { read32(self.table.rows, state) }
    }

    #[inline(always)]
    fn follow(&self, row: usize, class: usize) -> usize {
        if row == GONE { GONE } else { self.table.follow(row, class).unwrap_or(GONE) }
    }

    #[inline(always)]
    fn rule(&self, row: usize, after: Kind) -> usize {
        read16(self.accepts, self.table.state(row) * self.kinds + after as usize)
    }

    fn has_moves(&self, row: usize) -> bool {
        (0..self.table.alphabet.kinds.len()).any(|class| self.follow(row, class) != GONE)
    }

    fn is_endless(&self, row: usize) -> bool {
        row != GONE && self.endless[self.table.state(row) / 8] >> (self.table.state(row) % 8) & 1 == 1
    }

    /// The first position from `at` on at which a rule might match in `condition`.
    pub fn next_candidate(&self, text: &[u8], mut at: usize, condition: usize) -> usize {
        let mut before = self.table.alphabet.kind_before(text, at);
        while at < text.len() {
            let (place, length) = self.table.alphabet.place(text, at, before);
            let row = self.row(read16(self.starts, condition * self.kinds + before as usize));
            if row != GONE && (self.table.accepts(row, place.after) || self.follow(row, place.class) != GONE) {
                break;
            }
            at += length;
            before = place.after;
        }
        at
    }

    /// The end of the token, where `rule` matches `start..end`.
    fn token_end<L: List<Thread>>(&self, text: &[u8], rule: usize, start: usize, end: usize) -> usize {
        match self.cuts.binary_search_by_key(&rule, |cut| cut.0).map(|index| self.cuts[index].1) {
            Err(_) => end,
            Ok(Cut::AfterStart(length)) => start + length,
            Ok(Cut::BeforeEnd(length)) => end - length,
            Ok(Cut::Search(token, context)) => {
                self.search_cut::<L>(&text[..end], start, self.row(token), self.row(context))
            }
        }
    }

    /// Starts a run of the context wherever the token can end. Of two in one state the later wins.
    fn search_cut<L: List<Thread>>(&self, text: &[u8], mut at: usize, mut token: usize, context: usize) -> usize {
        let mut contexts = L::default();
        loop {
            if token != GONE && self.table.accepts(token, OTHER) {
                contexts.add(Thread { row: context, end: at, ..Thread::default() });
                merge(&mut contexts, |row| row != GONE);
            }
            // The rule has matched, so a run that is left alone is bound to succeed.
            if token == GONE && contexts.len() == 1 {
                return contexts[0].end;
            }
            if at == text.len() {
                let complete = contexts.iter().filter(|thread| self.table.accepts(thread.row, OTHER));
                return complete.map(|thread| thread.end).max().unwrap_or(at);
            }
            let (class, length) = self.table.alphabet.class_at(text, at);
            meter::count(contexts.len() + 1);
            token = self.follow(token, class);
            contexts.iter_mut().for_each(|thread| thread.row = self.follow(thread.row, class));
            merge(&mut contexts, |row| row != GONE);
            at += length;
        }
    }
}

/// Drops the threads that are not `wanted`, and of those in one state all but the one that ends last.
fn merge<L: List<Thread>>(threads: &mut L, wanted: impl Fn(usize) -> bool) {
    threads.sort_unstable_by_key(|thread| (thread.row, !thread.end));
    let mut kept = 0;
    for index in 0..threads.len() {
        if wanted(threads[index].row) && (kept == 0 || threads[kept - 1].row != threads[index].row) {
            threads[kept] = threads[index];
            kept += 1;
        }
    }
    threads.cut(kept);
}

impl<L: List<Thread>> Memo<L> {
    /// Whether any run is remembered.
    pub fn has_runs(&self) -> bool {
        !self.known.is_empty()
    }

    /// Forgets them, because the text has changed.
    pub fn forget(&mut self) {
        self.known.cut(0);
    }

    /// Begins a run at position `start` of the window.
    pub fn begin(&mut self, rules: &RuleTable<'_>, (text, base): Window<'_>, start: usize, condition: usize) {
        if L::HAS_ROOM && self.has_runs() {
            let mut at = self.start.wrapping_sub(base);
            while at < start && self.known.iter().any(|thread| thread.row != GONE) {
                let (class, length) = rules.table.alphabet.class_at(text, at);
                meter::count(self.known.len());
                self.known.iter_mut().for_each(|thread| thread.row = rules.follow(thread.row, class));
                at += length;
            }
            merge(&mut self.known, |row| at == start && rules.is_endless(row));
            self.known.iter_mut().for_each(|thread| thread.ahead = thread.row);
        }
        let row = rules.row(read16(
            rules.starts,
            condition * rules.kinds + rules.table.alphabet.kind_before(text, start) as usize,
        ));
        self.start = base.wrapping_add(start);
        self.at = self.start;
        self.own = Thread { row, ahead: row, rule: NOTHING, end: self.start };
    }

    /// Runs on, and says whether the match is decided. It is not if the window ends first, unless
    /// that `is_last`.
    #[inline(always)]
    pub fn resume(&mut self, rules: &RuleTable<'_>, (text, base): Window<'_>, is_last: bool) -> bool {
        let (mut own, mut at) = (self.own, self.at.wrapping_sub(base));
        while own.ahead != GONE {
            if let Some(joined) = self.known.iter().find(|thread| L::HAS_ROOM && thread.ahead == own.ahead) {
                // A match that ends behind this position is no part of the shared future.
                if joined.rule != NOTHING && joined.end.wrapping_sub(base.wrapping_add(at)) as isize >= 0 {
                    own.rule = joined.rule;
                    own.end = joined.end;
                }
                own.ahead = GONE;
                break;
            }
            let (place, length) = rules.table.alphabet.place(text, at, OTHER);
            if length == 0 && !is_last && rules.has_moves(own.ahead) {
                break;
            }
            if rules.table.accepts(own.ahead, place.after) {
                own.rule = rules.rule(own.ahead, place.after);
                own.end = base.wrapping_add(at);
            }
            meter::count(self.known.len() + 1);
            if L::HAS_ROOM {
                self.known.iter_mut().for_each(|thread| thread.ahead = rules.follow(thread.ahead, place.class));
            }
            own.ahead = rules.follow(own.ahead, place.class);
            at += length;
        }
        self.own = own;
        self.at = base.wrapping_add(at);
        own.ahead == GONE
    }

    /// The rule of the decided run, or [`NOTHING`], and the end of its token in the window.
    pub fn finish(&mut self, rules: &RuleTable<'_>, (text, base): Window<'_>) -> (usize, usize) {
        let (start, end) = (self.start.wrapping_sub(base), self.own.end.wrapping_sub(base));
        let end = rules.token_end::<L>(text, self.own.rule, start, end);
        if self.at.wrapping_sub(base) > end + PATIENCE {
            self.known.add(self.own);
        }
        (self.own.rule, end)
    }
}
