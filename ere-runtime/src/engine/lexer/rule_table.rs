//! A lexer's DFA as a table.
//!
//! # Rows
//!
//! Most characters that a state takes lead to one place, such as the rest of a name. So a row has that
//! *usual* target, and a *shape*, which is the set of classes that the state takes and which many states
//! share. Only the other transitions have cells, laid into each other's gaps.

use super::automata::alphabet;
use super::meter;

pub const NOTHING: usize = 0xFFFF;

/// The table stores states and rules as `u16`.
pub struct RuleTable<'a> {
    pub alphabet: alphabet::Alphabet<'a>,
    /// For each state: the `u32` place of its cells, its usual target, and the `u16` number of its shape.
    pub rows: &'a [u8],
    /// For each cell, the state that owns it and the target.
    pub cells: &'a [u8],
    /// For each shape, a bit for each class, in whole bytes.
    pub shapes: &'a [u8],
    /// How many kinds of character `starts` and `accepts` tell apart.
    pub kinds: usize,
    /// For each condition, the first state after each kind of character.
    pub starts: &'a [u8],
    /// For each state, the rule that it accepts before each kind of character.
    pub accepts: &'a [u8],
    /// A bit for each state, which says whether it is endless.
    pub endless: &'a [u8],
}

/// The longest match of a run, and the position at which the run stopped.
pub struct TableMatch {
    pub rule: usize,
    pub end: usize,
    pub at: usize,
}

impl RuleTable<'_> {
    #[inline(always)]
    pub fn kind_of(&self, character: Option<char>) -> alphabet::Kind {
        character.map_or(alphabet::EDGE, |character| self.alphabet.kinds[self.alphabet.class_of(character)])
    }

    /// The state in which a token begins in `condition`, after a character of the kind `before`.
    #[inline]
    pub fn start(&self, condition: usize, before: alphabet::Kind) -> usize {
        alphabet::read16(self.starts, condition * self.kinds + usize::from(before))
    }

    /// Where a character of `class` leads from `state`.
    #[inline(always)]
    pub fn follow(&self, state: usize, class: usize) -> usize {
        if state == NOTHING {
            return NOTHING;
        }
        let row = &self.rows[state * 8..state * 8 + 8];
        let cell = alphabet::read32(row, 0) + class;
        if alphabet::read16(self.cells, 2 * cell) == state {
            return alphabet::read16(self.cells, 2 * cell + 1);
        }
        let shape = alphabet::read16(row, 3) * self.alphabet.kinds.len().div_ceil(8);
        if self.shapes[shape + class / 8] >> (class % 8) & 1 == 1 { alphabet::read16(row, 2) } else { NOTHING }
    }

    /// The rule that `state` accepts in front of a character of the kind `next`.
    #[inline(always)]
    pub fn rule(&self, state: usize, next: alphabet::Kind) -> usize {
        if state == NOTHING { NOTHING } else { alphabet::read16(self.accepts, state * self.kinds + usize::from(next)) }
    }

    pub fn is_open(&self, state: usize) -> bool {
        let (at_end, mut classes) = (self.rule(state, alphabet::EDGE), self.alphabet.kinds.iter().enumerate());
        classes.any(|(class, &kind)| self.follow(state, class) != NOTHING || self.rule(state, kind) != at_end)
    }

    pub fn is_endless(&self, state: usize) -> bool {
        state != NOTHING && self.endless[state / 8] >> (state % 8) & 1 == 1
    }

    /// Does the work of direct code, for a DFA that is too large to have any.
    #[inline(always)]
    pub fn match_at(&self, text: &[u8], start: usize, condition: usize) -> TableMatch {
        let mut state = self.start(condition, self.alphabet.kind_before(text, start));
        let mut found = TableMatch { rule: NOTHING, end: start, at: start };
        loop {
            let place @ alphabet::Place { length, .. } = self.alphabet.place(text, found.at, alphabet::OTHER);
            if self.rule(state, place.after) != NOTHING {
                (found.rule, found.end) = (self.rule(state, place.after), found.at);
            }
            meter::count(1);
            state = self.follow(state, place.class);
            if state == NOTHING {
                return found;
            }
            found.at += length;
        }
    }
}
