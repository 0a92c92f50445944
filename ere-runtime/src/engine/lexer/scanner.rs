//! The step from one token to the next, with start conditions, lines and errors.

use super::characters::Characters;
use super::failure::{Failure, LexErrorKind};
use super::lines::Lines;
use super::list::List;
use super::longest_match::LongestMatch;
use super::rule_table::NOTHING;
use super::rules::{AT_END, FAILED, RuleSet, TERMINATED, TOO_LONG, TokenBounds, UNDECIDED};
use core::mem;
use core::ops::Range;

/// A lexer without its input and its actions. Each call is given a *window* onto the input, and positions are in that.
#[derive(Clone, Default)]
pub struct Scanner<R: RuleSet> {
    pub condition: u16,
    pub stack: R::Stack,
    pub bounds: TokenBounds,
    /// The offset of the window in the whole input. `unput` can take it below 0.
    pub offset: i64,
    /// How many bytes of the token `more` kept from earlier matches.
    #[cfg(not(omit = "kept"))]
    pub kept: usize,
    /// The most bytes in a token, if the input comes in pieces.
    pub limit: Option<usize>,
    pub pending: Pending,
    /// Whether the next token needs more than direct code can do.
    #[cfg(not(omit = "direct"))]
    pub is_special: bool,
    pub lines: Lines<R>,
    pub longest: LongestMatch<R::Runs>,
    #[cfg(not(omit = "turns"))]
    pub turns: Turns<R::Conditions>,
}

/// What comes after a window.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Following {
    #[default]
    More,
    End,
    NotUtf8,
}

/// In a window, this stands for a byte that is not UTF-8. It is ASCII's "substitute".
pub const SUBSTITUTE: u8 = 0x1A;

/// What an action leaves for the next step.
#[derive(Clone, Default)]
pub struct Pending {
    pub failure: Option<Failure>,
    /// The end of the token, once `input` or `unput` has moved `bounds.at` away from it.
    pub token_end: Option<usize>,
    /// Whether `^` holds at the next token, where the text does not decide that.
    #[cfg(not(omit = "line_start"))]
    pub starts_line: Option<bool>,
    pub wants_more: bool,
    pub is_terminated: bool,
}

/// The start conditions that have had an empty match, or their end rule, at one offset. Each gets one such turn, so
/// that scanning always ends.
#[cfg(not(omit = "turns"))]
#[derive(Clone, Default)]
pub struct Turns<L> {
    pub taken: L,
    offset: i64,
}

/// The result of a step that is not inlined. If the caller reads the position first and writes it last on every path,
/// its loop keeps that in a register.
#[cfg(not(omit = "direct"))]
pub struct Stepped {
    pub rule: usize,
    pub at: usize,
}

impl<R: RuleSet> Scanner<R> {
    /// Moves to the next token by direct code and gives its rule, or gives [`UNDECIDED`] if `resume` has to.
    #[cfg(not(omit = "direct"))]
    #[inline(always)]
    pub fn try_direct_code(&mut self, window: &[u8], is_whole: bool) -> usize {
        let at = self.bounds.at;
        if self.is_special {
            return UNDECIDED;
        }
        let visible = match self.limit {
            Some(limit) if !is_whole && window.len() - at > limit => {
                &window[..R::Text::boundary_up_to(window, at + limit)]
            }
            _ => window,
        };
        R::scan(visible, at, &mut self.bounds, self.condition.into(), is_whole)
    }

    /// Moves to the next token and gives its rule. If that takes more than the window and this is not the last one,
    /// it gives [`UNDECIDED`], and the next call goes on without reading anything again.
    #[inline(always)]
    pub fn resume(&mut self, window: &[u8], is_last: bool) -> usize {
        if self.pending.failure.is_some() {
            return FAILED;
        }
        let (at, wants_more) = (self.bounds.at, mem::take(&mut self.pending.wants_more));
        self.bounds.start = if wants_more { self.bounds.start.min(at) } else { at };
        self.pending.token_end = None;
        #[cfg(not(omit = "kept"))]
        {
            self.kept = at - self.bounds.start;
        }
        #[cfg(not(omit = "set_line"))]
        self.lines.begin_token();
        if self.pending.is_terminated {
            return TERMINATED;
        }
        let before = R::Text::character_before(window, at);
        #[cfg(not(omit = "line_start"))]
        let before = self.pending.starts_line.map_or(before, stand_in_before);
        let Some(found) = self.longest.find::<R>(window, at, R::first_state(self.condition, before), is_last) else {
            self.request().wants_more = self.bounds.start < at;
            return if self.is_over_limit(window.len()) { self.abandon_token(window) } else { UNDECIDED };
        };
        let rule = self.accept(window, found.rule, found.end);
        #[cfg(not(omit = "line_start"))]
        if self.bounds.at > at {
            self.pending.starts_line = None;
        }
        #[cfg(not(omit = "direct"))]
        {
            self.is_special = wants_more || self.pending.starts_line.is_some() || !self.longest.known.is_empty();
        }
        rule
    }

    /// Moves to the `end` of a token of `rule`, or fails if that is no token.
    #[inline(always)]
    pub fn accept(&mut self, window: &[u8], rule: usize, end: usize) -> usize {
        let Some(first) = R::Text::character_at(window, self.bounds.at) else { return AT_END };
        if rule == NOTHING {
            return self.pass_over(window, R::Text::width(first), LexErrorKind::Unmatched);
        } else if rule == TOO_LONG || self.is_over_limit(end) {
            self.bounds.at = self.bounds.start;
            return self.pass_over(window, end - self.bounds.at, LexErrorKind::TooLong);
        }
        #[cfg(not(omit = "turns"))]
        if end == self.bounds.at && !self.take_turn() {
            return self.pass_over(window, R::Text::width(first), LexErrorKind::EmptyMatch);
        }
        #[cfg(not(omit = "direct"))]
        let rule = R::keyword(rule, window, self.bounds.at, end);
        self.bounds.at = end;
        rule
    }

    /// Whether the token is too long if it ends at `end`.
    #[inline(always)]
    pub fn is_over_limit(&self, end: usize) -> bool {
        self.limit.is_some_and(|limit| end - self.bounds.start > limit)
    }

    /// After a pause, passes over the token so far with an error. Its last character stays, so that the error for the
    /// rest of the token is not empty.
    #[cold]
    pub fn abandon_token(&mut self, window: &[u8]) -> usize {
        let end = R::Text::boundary_up_to(window, window.len().saturating_sub(1)).max(self.bounds.at);
        self.longest.abandon(end);
        (self.bounds.at, self.pending.wants_more) = (self.bounds.start, false);
        self.pass_over(window, end - self.bounds.at, LexErrorKind::TooLong)
    }

    /// Passes over the character that stands for a byte which is not UTF-8, with an error.
    pub fn pass_invalid(&mut self, window: &[u8]) {
        #[cfg(not(omit = "line_start"))]
        self.pending.starts_line.take();
        self.longest = Default::default();
        self.pass_over(window, 1, LexErrorKind::InvalidUtf8);
    }

    /// Call this before `character` is inserted where scanning goes on.
    pub fn note_insertion(&mut self, window: &[u8], character: char) {
        let (at, token) = (self.bounds.at, self.token());
        self.lines.insert(window, at, character == '\n');
        (self.bounds.start, self.request().token_end) = (token.start.min(at), Some(token.end.min(at)));
        (self.offset, self.longest) = (self.offset - R::Text::width(character) as i64, Default::default());
        #[cfg(not(omit = "kept"))]
        {
            self.kept = self.kept.min(at - self.bounds.start);
        }
    }

    /// Whether the current condition has its first turn at this place.
    #[cfg(not(omit = "turns"))]
    pub fn take_turn(&mut self) -> bool {
        let offset = self.offset + self.bounds.at as i64;
        if mem::replace(&mut self.turns.offset, offset) != offset {
            self.turns.taken.shorten(0);
        }
        !self.turns.taken.contains(&self.condition) && self.turns.taken.add(self.condition)
    }

    /// Whether the next step will look for a token, because no error is pending and the scan has not been ended.
    pub fn is_ready(&self) -> bool {
        self.pending.failure.is_none() && !self.pending.is_terminated
    }

    /// Call this to change what is pending, so that the next step heeds it.
    #[inline]
    pub fn request(&mut self) -> &mut Pending {
        #[cfg(not(omit = "direct"))]
        {
            self.is_special = true;
        }
        &mut self.pending
    }

    /// Passes over the next `length` bytes with an error about them, unless an error is already pending.
    #[cold]
    pub fn pass_over(&mut self, window: &[u8], length: usize, kind: LexErrorKind) -> usize {
        self.fail(window, self.bounds.at..self.bounds.at + length, kind);
        self.bounds.at += length;
        FAILED
    }

    /// Makes the next step fail with an error about `range`, unless an error is already pending.
    #[cold]
    pub fn fail(&mut self, window: &[u8], range: Range<usize>, kind: LexErrorKind) {
        let failure = self.failure_at(window, range, kind);
        self.request().failure.get_or_insert(failure);
    }

    #[cold]
    pub fn failure_at(&self, window: &[u8], range: Range<usize>, kind: LexErrorKind) -> Failure {
        let (line, column) = (self.lines.line(window, range.start), self.lines.column(window, range.start));
        Failure { kind, span: self.in_whole_input(range), line, column }
    }

    #[cold]
    #[inline(never)]
    pub fn take_failure(&mut self) -> Failure {
        self.pending.failure.take().expect("the last step gave `FAILED`")
    }

    #[inline(always)]
    pub fn token(&self) -> Range<usize> {
        // After direct code the compiler knows this flag, and so needs no test at all.
        #[cfg(not(omit = "direct"))]
        if !self.is_special {
            return self.bounds.start..self.bounds.at;
        }
        self.bounds.start..self.pending.token_end.unwrap_or(self.bounds.at)
    }

    #[inline]
    pub fn in_whole_input(&self, range: Range<usize>) -> Range<usize> {
        let offset = |at: usize| (self.offset + at as i64).max(0) as usize;
        offset(range.start)..offset(range.end)
    }

    /// Ends the token after the whole characters in its first `length` bytes, and scans on from there.
    #[inline]
    pub fn resize(&mut self, window: &[u8], length: usize) {
        self.bounds.at = R::Text::boundary_up_to(window, self.bounds.start.saturating_add(length));
        self.pending.token_end = None;
    }

    #[inline]
    pub fn push(&mut self, window: &[u8], condition: u16) {
        if !self.stack.add(self.condition) {
            return self.fail(window, self.token(), LexErrorKind::StackOverflow);
        }
        self.condition = condition;
    }

    #[inline]
    pub fn pop(&mut self, window: &[u8]) {
        let Some(depth) = self.stack.len().checked_sub(1) else {
            return self.fail(window, self.token(), LexErrorKind::StackUnderflow);
        };
        self.condition = self.stack[depth];
        self.stack.shorten(depth);
    }

    /// Forgets the text before the token, except for the character that `^` looks at. Call this after `resume` gave
    /// [`UNDECIDED`], and drop as many bytes from the window as it says.
    pub fn discard(&mut self, window: &[u8]) -> usize {
        let length = R::Text::boundary_up_to(window, self.bounds.start.saturating_sub(1));
        self.lines.discard(window, length);
        self.longest.discard(length);
        self.offset += length as i64;
        self.bounds = TokenBounds { start: self.bounds.start - length, at: self.bounds.at - length };
        length
    }
}

/// What the DFA is told stands before a token, so that `^` holds there or does not.
pub fn stand_in_before(starts_line: bool) -> Option<char> {
    if starts_line { None } else { Some(' ') }
}
