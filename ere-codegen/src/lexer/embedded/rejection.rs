//! The matches that come after the best, for an action that rejects it.

use super::generated::{ACCEPTED_RULES, ChoiceList, FIRST_ACCEPTED, Rules, Text};
use ere_runtime::engine::automata::alphabet;
use ere_runtime::engine::lexer::characters::Characters;
use ere_runtime::engine::lexer::list::List;
use ere_runtime::engine::lexer::rule_table::NOTHING;
use ere_runtime::engine::lexer::rules::{RuleSet, Transitions};
use ere_runtime::engine::lexer::scanner::{Scanner, stand_in_before};

/// What decided the state in which a token began.
#[derive(Clone, Copy)]
pub struct Origin {
    condition: u16,
    starts_line: Option<bool>,
}

/// A match of `rule` that is `length` bytes long, with any trailing context.
#[derive(Clone, Copy, Default)]
struct Choice {
    rule: usize,
    length: usize,
}

/// Scanning only notes how a token began. The first `reject` reads the token again and lists its matches.
#[derive(Clone, Default)]
pub struct Rejection {
    /// The origin of the token, if there is a token that can be rejected.
    pub(super) origin: Option<Origin>,
    /// The origin of the token, once it has been rejected.
    pub(super) rejected: Option<Origin>,
    /// The match that ran last, unless that was the best.
    last: Option<Choice>,
    /// The matches after `last`, with the best at the end. Without a heap the list is filled anew when it runs out.
    left: ChoiceList<Choice>,
}

impl Rejection {
    #[inline(always)]
    pub(super) fn note_origin(&mut self, scanner: &Scanner<Rules>) {
        self.origin = Some(Origin { condition: scanner.condition, starts_line: scanner.pending.starts_line });
        self.last = None;
    }

    /// Call this when the text changes.
    pub(super) fn forget_choices(&mut self) {
        self.left.shorten(0);
    }

    /// If the token was rejected, moves to the next best match and gives its rule.
    pub(super) fn retry(&mut self, window: &[u8], scanner: &mut Scanner<Rules>) -> Option<usize> {
        let origin = self.rejected.take()?;
        let start = scanner.bounds.start + scanner.kept;
        let before = origin.starts_line.map_or(Text::character_before(window, start), stand_in_before);
        let choice = self.next_choice(&window[start..], Rules::first_state(origin.condition, before));
        let Choice { rule, length } = choice.unwrap_or(Choice { rule: NOTHING, length: 0 });
        (self.origin, scanner.bounds.at, scanner.pending.token_end) = (Some(origin), start, None);
        #[cfg(not(omit = "set_line"))]
        scanner.lines.begin_token();
        Some(scanner.accept(window, rule, Rules::token_end(rule, window, start, start + length)))
    }

    fn next_choice(&mut self, text: &[u8], first: usize) -> Option<Choice> {
        if self.last.is_none() {
            self.list_choices(text, first);
            self.take_choice()?;
        }
        if self.left.is_empty() {
            self.list_choices(text, first);
        }
        self.take_choice()
    }

    fn take_choice(&mut self) -> Option<Choice> {
        let (choice, count) = (*self.left.last()?, self.left.len());
        self.left.shorten(count - 1);
        self.last = Some(choice);
        self.last
    }

    /// As in flex, the default rule comes before an empty match, so empty matches are not listed.
    fn list_choices(&mut self, text: &[u8], mut state: usize) {
        let (last, mut length) = (self.last.unwrap_or(Choice { rule: 0, length: usize::MAX }), 0);
        self.left.shorten(0);
        for character in Text::characters(text) {
            state = Rules::step(state, character);
            if state == NOTHING || length >= last.length {
                break;
            }
            length += Text::width(character);
            for place in (alphabet::read32(FIRST_ACCEPTED, state)..alphabet::read32(FIRST_ACCEPTED, state + 1)).rev() {
                let choice = Choice { rule: alphabet::read16(ACCEPTED_RULES, place), length };
                if (length < last.length || choice.rule > last.rule) && !self.left.add(choice) {
                    self.left.shorten(0);
                    self.left.add(choice);
                }
            }
        }
    }
}
