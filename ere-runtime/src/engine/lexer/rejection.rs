//! The matches that come after the best, for an action that rejects it.
//!
//! Scanning only notes how the token began. The first `reject` reads it again and lists its matches.

use super::automata::alphabet::{read16, read32};
use super::list::List;
use super::rule_table::{NOTHING, RuleTable};

/// Every rule that each state accepts.
#[derive(Clone, Copy, Debug)]
pub struct Accepted<'a> {
    /// For each state and one more, the `u32` place of its first rule.
    pub firsts: &'a [u8],
    /// The `u16` rules, earliest first.
    pub rules: &'a [u8],
}

/// A match, with any trailing context.
#[derive(Clone, Copy, Debug, Default)]
pub struct Choice {
    /// Its rule.
    pub rule: usize,
    /// Its bytes.
    pub length: usize,
}

/// How far the rejection of one token has come.
#[derive(Clone, Debug, Default)]
pub struct Rejection<L> {
    /// The match that ran last, unless that was the best.
    last: Option<Choice>,
    /// The best of those after it, best last. Without a heap the list is filled anew when it runs out.
    left: L,
}

impl<L: List<Choice>> Rejection<L> {
    /// For a new token.
    #[inline(always)]
    pub fn restart(&mut self) {
        self.last = None;
    }

    /// Drops the list, because the text has changed.
    pub fn forget(&mut self) {
        self.left.cut(0);
    }

    /// The next match at the start of `text`, from `state`.
    pub fn next(&mut self, table: &RuleTable<'_>, accepted: Accepted<'_>, text: &[u8], state: usize) -> Option<Choice> {
        if self.last.is_none() {
            self.list(table, accepted, text, state);
            self.take()?;
        }
        if self.left.is_empty() {
            self.list(table, accepted, text, state);
        }
        self.take()
    }

    fn take(&mut self) -> Option<Choice> {
        let (choice, count) = (*self.left.last()?, self.left.len());
        self.left.cut(count - 1);
        self.last = Some(choice);
        self.last
    }

    /// As in flex, the default rule comes before an empty match, so those are left out.
    fn list(&mut self, table: &RuleTable<'_>, accepted: Accepted<'_>, text: &[u8], mut state: usize) {
        let (last, mut length) = (self.last.unwrap_or(Choice { rule: 0, length: usize::MAX }), 0);
        self.left.cut(0);
        while length < text.len().min(last.length) {
            let (class, width) = table.alphabet.class_at(text, length);
            state = table.follow(state, class);
            length += width;
            if state == NOTHING {
                break;
            }
            for place in (read32(accepted.firsts, state)..read32(accepted.firsts, state + 1)).rev() {
                let choice = Choice { rule: read16(accepted.rules, place), length };
                if (length < last.length || choice.rule > last.rule) && !self.left.add(choice) {
                    self.left.cut(0);
                    self.left.add(choice);
                }
            }
        }
    }
}
