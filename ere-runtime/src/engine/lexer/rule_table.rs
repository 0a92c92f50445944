//! A lexer's automaton as a table.
//!
//! # Rows
//!
//! Most characters that a state takes lead to one place, such as the rest of a name. So a row has that
//! *usual* target, and a *shape*, which is the set of classes that the state takes and which many states
//! share. Only the other transitions have cells, laid into each other's gaps.

use super::automata::alphabet::{Alphabet, Kind, OTHER, read16, read32};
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

/// The automaton of all the rules. States and rules are `u16`.
#[derive(Clone, Copy, Debug)]
pub struct RuleTable<'a> {
    /// The classes of characters.
    pub alphabet: Alphabet<'a>,
    /// For each state: the `u32` place of its cells, its usual target, and the `u16` number of its shape.
    pub rows: &'a [u8],
    /// For each cell, the state that owns it and the target.
    pub cells: &'a [u8],
    /// For each shape, a bit for each class, in whole bytes.
    pub shapes: &'a [u8],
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
    /// Its state.
    pub state: usize,
    /// Its state while it is stepped alongside another.
    pub ahead: usize,
    /// The rule of the match, or [`NOTHING`].
    pub rule: usize,
    /// The end of the match.
    pub end: usize,
}

impl RuleTable<'_> {
    /// The state in which a token begins in `condition`, after a character of this kind.
    #[inline]
    pub fn first_state(&self, condition: usize, before: Kind) -> usize {
        read16(self.starts, condition * self.kinds + before as usize)
    }

    /// Where a character of `class` leads from `state`.
    #[inline(always)]
    pub fn follow(&self, state: usize, class: usize) -> usize {
        if state == NOTHING {
            return NOTHING;
        }
        let row = &self.rows[state * 8..state * 8 + 8];
        let cell = read32(row, 0) + class;
        if read16(self.cells, 2 * cell) == state {
            return read16(self.cells, 2 * cell + 1);
        }
        let shape = read16(row, 3) * self.alphabet.kinds.len().div_ceil(8);
        if self.shapes[shape + class / 8] >> (class % 8) & 1 == 1 { read16(row, 2) } else { NOTHING }
    }

    /// The rule that `state` accepts before a character of this kind.
    #[inline(always)]
    pub fn rule(&self, state: usize, after: Kind) -> usize {
        if state == NOTHING { NOTHING } else { read16(self.accepts, state * self.kinds + after as usize) }
    }

    /// Whether the next character can change the match of a run in `state`.
    pub fn is_open(&self, state: usize) -> bool {
        let changes = |(class, &kind): (usize, &Kind)| {
            self.follow(state, class) != NOTHING || self.rule(state, kind) != self.rule(state, 0)
        };
        self.alphabet.kinds.iter().enumerate().any(changes)
    }

    /// Whether a run can go on for ever past its token from `state`.
    pub fn is_endless(&self, state: usize) -> bool {
        state != NOTHING && self.endless[state / 8] >> (state % 8) & 1 == 1
    }

    /// What direct code would find, for an automaton that has none: the rule and the end of the last
    /// match, and where the run stopped. A match with trailing context looks empty.
    #[inline(always)]
    pub fn run(&self, text: &[u8], start: usize, condition: usize) -> (usize, usize, usize) {
        let mut state = self.first_state(condition, self.alphabet.kind_before(text, start));
        let (mut rule, mut end, mut at) = (NOTHING, start, start);
        loop {
            let (place, length) = self.alphabet.place(text, at, OTHER);
            if self.rule(state, place.after) != NOTHING {
                rule = self.rule(state, place.after);
                end = at;
            }
            meter::count(1);
            state = self.follow(state, place.class);
            if state == NOTHING {
                return (rule, if self.cut(rule).is_some() { start } else { end }, at);
            }
            at += length;
        }
    }

    /// The first position from `at` on at which a rule might match in `condition`.
    pub fn next_candidate(&self, text: &[u8], mut at: usize, condition: usize) -> usize {
        let mut before = self.alphabet.kind_before(text, at);
        while at < text.len() {
            let (place, length) = self.alphabet.place(text, at, before);
            let state = self.first_state(condition, before);
            if self.rule(state, place.after) != NOTHING || self.follow(state, place.class) != NOTHING {
                break;
            }
            at += length;
            before = place.after;
        }
        at
    }

    #[inline]
    fn cut(&self, rule: usize) -> Option<Cut> {
        self.cuts.binary_search_by_key(&rule, |cut| cut.0).ok().map(|index| self.cuts[index].1)
    }

    /// The end of the token, where `rule` matches `start..end`.
    pub fn token_end<L: List<Thread>>(&self, text: &[u8], rule: usize, start: usize, end: usize) -> usize {
        match self.cut(rule) {
            None => end,
            Some(Cut::AfterStart(length)) => start + length,
            Some(Cut::BeforeEnd(length)) => end - length,
            Some(Cut::Search(token, context)) => self.search_cut::<L>(&text[..end], start, token, context),
        }
    }

    /// Starts a run of the context wherever the token can end. Of two in one state the later wins.
    fn search_cut<L: List<Thread>>(&self, text: &[u8], mut at: usize, mut token: usize, context: usize) -> usize {
        let mut contexts = L::default();
        loop {
            if self.rule(token, OTHER) != NOTHING {
                contexts.add(Thread { state: context, end: at, ..Thread::default() });
                merge(&mut contexts, |state| state != NOTHING);
            }
            // The rule has matched, so a run that is left alone is bound to succeed.
            if token == NOTHING && contexts.len() == 1 {
                return contexts[0].end;
            }
            if at == text.len() {
                let complete = contexts.iter().filter(|thread| self.rule(thread.state, OTHER) != NOTHING);
                return complete.map(|thread| thread.end).max().unwrap_or(at);
            }
            let (class, length) = self.alphabet.class_at(text, at);
            meter::count(contexts.len() + 1);
            token = self.follow(token, class);
            contexts.iter_mut().for_each(|thread| thread.state = self.follow(thread.state, class));
            merge(&mut contexts, |state| state != NOTHING);
            at += length;
        }
    }
}

/// Drops the threads that are not `wanted`, and of those in one state all but the one that ends last.
pub fn merge<L: List<Thread>>(threads: &mut L, wanted: impl Fn(usize) -> bool) {
    let (mut kept, count) = (0, if L::HAS_ROOM { threads.len() } else { 0 });
    threads[..count].sort_unstable_by_key(|thread| (thread.state, !thread.end));
    for index in 0..count {
        if wanted(threads[index].state) && (kept == 0 || threads[kept - 1].state != threads[index].state) {
            threads[kept] = threads[index];
            kept += 1;
        }
    }
    threads.cut(kept);
}
