//! The state of a lexer, and the step from one token to the next.
//!
//! Generated code decides the common token in one call of [`Rules::scan`]. All that is rare (the
//! edge of a window, an error, an empty match, a long look ahead) is left to the table.

use super::automata::alphabet::{EDGE, OTHER};
use super::input::{Filled, Input, Text};
use super::lex_error::{self, LexError, LexErrorKind};
use super::lines::{Lines, not_below};
use super::list::List;
use super::memo::Memo;
use super::rejection::Rejection;
use super::rule_table::NOTHING;
use super::rules::{AT_END, Cursor, FAILED, FINISHED, Rules, SWITCHING, UNDECIDED};
use core::mem;
use core::ops::Range;

/// How deep the stack of start conditions is where there is no heap.
pub const BOUNDED_STACK: usize = 64;

/// A lexer without its actions. Positions are in the window, unless they are called offsets.
pub struct Scanner<I, R: Rules> {
    /// The input.
    pub input: I,
    /// The start condition.
    pub condition: u16,
    cursor: Cursor,
    /// Whether anything in `rare` bears on the next token.
    is_special: bool,
    rare: Rare,
    lines: Lines,
    error: Option<LexError>,
    stack: R::Stack,
    memo: Memo<R::Threads>,
    rejection: Rejection<R::Choices>,
    /// The conditions that have had an empty match, or their end rule, at the offset `rare.spent_at`.
    spent: R::Conditions,
}

/// What the common token neither reads nor writes.
#[derive(Clone, Copy, Default)]
struct Rare {
    /// The offset of the window in the whole input.
    base: usize,
    /// The end of the token, once an action has moved `at` away from it.
    end: Option<usize>,
    /// The length of the part of the token that `more` kept.
    kept: usize,
    spent_at: usize,
    /// The lowest that the stack has been at the end of the input.
    lowest_stack: usize,
    /// Whether `^` holds at the next token, if an action has said.
    starts_line: Option<bool>,
    /// The condition and `starts_line` that the token began with, while it can be rejected.
    origin: Option<(u16, Option<bool>)>,
    wants_more: bool,
    is_rejected: bool,
    is_interrupted: bool,
    is_included: bool,
    is_finished: bool,
    /// Whether a read failed in the middle of an action.
    is_cut_short: bool,
    /// Whether the error is about text that was passed over, and no action has heard of it.
    has_passed_over: bool,
}

impl<I: Clone, R: Rules> Clone for Scanner<I, R> {
    fn clone(&self) -> Self {
        let (input, lines, error) = (self.input.clone(), self.lines.clone(), self.error.clone());
        let (stack, memo, spent) = (self.stack.clone(), self.memo.clone(), self.spent.clone());
        Scanner { input, lines, error, stack, memo, spent, rejection: self.rejection.clone(), ..*self }
    }
}

/// From token to token.
impl<I: Input, R: Rules> Scanner<I, R> {
    /// At the start of `input`.
    #[inline]
    pub fn new(input: I) -> Self {
        Scanner {
            input,
            condition: 0,
            cursor: Cursor::default(),
            is_special: false,
            rare: Rare { lowest_stack: usize::MAX, ..Rare::default() },
            lines: Lines::default(),
            error: None,
            stack: R::Stack::default(),
            memo: Memo::default(),
            rejection: Rejection::default(),
            spent: R::Conditions::default(),
        }
    }

    /// Moves to the next token, and gives its rule.
    #[inline(always)]
    pub fn advance(&mut self) -> usize {
        // With `at` read first and written last on every path, a caller's loop keeps it in a register.
        let at = self.cursor.at;
        if !self.is_special && self.input.is_usual() {
            self.note_origin(None);
            let (text, is_whole) = (self.input.window().bytes(), self.input.is_whole());
            let rule = R::scan(text, at, &mut self.cursor, self.condition as usize, is_whole);
            if rule != UNDECIDED {
                return rule;
            }
        }
        let (rule, at) = self.advance_by_table();
        self.cursor.at = at;
        rule
    }

    #[inline(always)]
    fn note_origin(&mut self, starts_line: Option<bool>) {
        if R::Choices::HAS_ROOM {
            self.rare.origin = Some((self.condition, starts_line));
            self.rejection.restart();
        }
    }

    /// Gives the rule, and where scanning goes on.
    #[cold]
    #[inline(never)]
    fn advance_by_table(&mut self) -> (usize, usize) {
        if self.error.is_some() {
            return (FAILED, self.cursor.at);
        }
        self.rare.end = None;
        self.lines.begin_token();
        let rule = if self.rare.is_finished {
            self.begin_token();
            FINISHED
        } else if R::Choices::HAS_ROOM && mem::take(&mut self.rare.is_rejected) {
            self.take_next_choice()
        } else if mem::take(&mut self.rare.is_interrupted) {
            SWITCHING
        } else {
            self.begin_token();
            self.run_table()
        };
        let Rare { is_finished, is_interrupted, wants_more, kept, starts_line, .. } = self.rare;
        self.is_special =
            is_finished || is_interrupted || wants_more || kept > 0 || starts_line.is_some() || self.memo.has_runs();
        (rule, self.cursor.at)
    }

    fn begin_token(&mut self) {
        let wants_more = mem::take(&mut self.rare.wants_more);
        self.cursor.start = if wants_more { self.cursor.start.min(self.cursor.at) } else { self.cursor.at };
        self.rare.kept = self.cursor.at - self.cursor.start;
    }

    fn first_state(&self, (condition, starts_line): (u16, Option<bool>)) -> usize {
        let before = match starts_line {
            None => R::TABLE.alphabet.kind_before(self.input.window().bytes(), self.cursor.at),
            Some(true) => EDGE,
            Some(false) => OTHER,
        };
        R::TABLE.first_state(condition as usize, before)
    }

    fn run_table(&mut self) -> usize {
        self.note_origin(self.rare.starts_line);
        let state = self.first_state((self.condition, self.rare.starts_line));
        self.memo.begin(R::TABLE, (self.input.window().bytes(), self.rare.base), self.cursor.at, state);
        let mut filled = if self.input.is_whole() { Filled::End } else { Filled::More };
        loop {
            let window = (self.input.window().bytes(), self.rare.base);
            let is_decided = self.memo.resume(R::TABLE, window, filled != Filled::More);
            if filled != Filled::More || is_decided && self.cursor.at < window.0.len() {
                break;
            }
            self.discard_behind();
            filled = self.input.fill();
            if filled == Filled::Failed {
                self.rare.wants_more = self.rare.kept > 0;
                return self.fail_here(LexErrorKind::Read, 0);
            }
        }
        let (start, text) = (self.cursor.at, self.input.window().bytes());
        let (rule, end) = self.memo.finish(R::TABLE, (text, self.rare.base));
        let rule = if start == text.len() && filled == Filled::Invalid {
            self.input.pass_invalid();
            self.memo.forget();
            self.fail_here(LexErrorKind::InvalidUtf8, 1)
        } else {
            self.take_match(rule, end)
        };
        self.rare.starts_line = self.rare.starts_line.filter(|_| self.cursor.at == start);
        rule
    }

    fn take_next_choice(&mut self) -> usize {
        let start = self.cursor.start + self.rare.kept;
        self.cursor.at = start;
        let state = self.rare.origin.map_or(NOTHING, |origin| self.first_state(origin));
        let text = self.input.window().bytes();
        let (rule, end) = match self.rejection.next(R::TABLE, R::ACCEPTED, &text[start..], state) {
            Some(choice) => (choice.rule, start + choice.length),
            None => (NOTHING, start),
        };
        self.take_match(rule, R::TABLE.token_end::<R::Threads>(text, rule, start, end))
    }

    /// Moves to the `end` of a token of `rule`, if it is one.
    fn take_match(&mut self, rule: usize, end: usize) -> usize {
        match self.input.window().char_at(self.cursor.at) {
            None => self.reach_end(),
            Some((_, length)) if rule == NOTHING => self.fail_here(LexErrorKind::Unmatched, length),
            Some((_, length)) if end == self.cursor.at && !self.spend_condition() => {
                self.fail_here(LexErrorKind::EmptyMatch, length)
            }
            Some(_) => {
                let start = mem::replace(&mut self.cursor.at, end);
                R::keyword(rule, self.input.window().bytes(), start, end)
            }
        }
    }

    /// Drops the text before the token, except for the character that `^` looks at.
    fn discard_behind(&mut self) {
        let window = self.input.window();
        let Some(length) = (1..self.cursor.start).rev().find(|&at| window.is_boundary(at)) else { return };
        self.lines.discard(window, length);
        self.input.discard(length);
        self.rare.base = self.rare.base.wrapping_add(length);
        self.cursor.start -= length;
        self.cursor.at -= length;
    }

    /// Whether the current condition has its first turn at this place.
    fn spend_condition(&mut self) -> bool {
        let offset = self.rare.base.wrapping_add(self.cursor.at);
        if mem::replace(&mut self.rare.spent_at, offset) != offset {
            self.spent.cut(0);
        }
        !self.spent.contains(&self.condition) && self.spent.add(self.condition)
    }

    /// An end rule runs once for each condition, and again each time the stack has unwound further.
    fn reach_end(&mut self) -> usize {
        self.rare.origin = None;
        if self.rare.is_included {
            return SWITCHING;
        }
        if self.stack.len() < self.rare.lowest_stack {
            self.rare.lowest_stack = self.stack.len();
            self.spent.cut(0);
        }
        if self.spend_condition() { AT_END } else { self.finish() }
    }

    /// Lets the end rule that just ran have another turn.
    pub fn repeat_end(&mut self) {
        self.spent.cut(0);
    }

    /// Ends the scan, once any error has been handed out.
    pub fn finish(&mut self) -> usize {
        self.rare.is_finished = true;
        self.is_special = true;
        FINISHED
    }
}

/// Errors.
impl<I: Input, R: Rules> Scanner<I, R> {
    fn fail_here(&mut self, kind: LexErrorKind, length: usize) -> usize {
        let start = self.cursor.at;
        self.cursor.at += length;
        self.error = Some(self.error_at(kind, start..self.cursor.at));
        self.rare.has_passed_over = length > 0;
        self.rare.origin = None;
        FAILED
    }

    /// Has the next step fail with an error about the token, unless it already will.
    #[cold]
    pub fn fail(&mut self, kind: LexErrorKind) {
        if self.error.is_none() {
            self.fail_instead(kind);
        }
    }

    /// The same for an error that matters more than any other.
    pub fn fail_instead(&mut self, kind: LexErrorKind) {
        self.error = Some(self.error(kind));
        self.is_special = true;
    }

    /// Whether the next step will fail with this kind of error.
    pub fn will_fail_with(&self, kind: LexErrorKind) -> bool {
        self.error.as_ref().map(LexError::kind) == Some(kind)
    }

    /// An error about the token.
    #[cold]
    pub fn error(&self, kind: LexErrorKind) -> LexError {
        self.error_at(kind, self.token())
    }

    fn error_at(&self, kind: LexErrorKind, range: Range<usize>) -> LexError {
        lex_error::new(kind, self.offsets(range.clone()), self.lines.place(self.input.window(), range.start))
    }

    /// The error, after a step gave [`FAILED`].
    #[inline(always)]
    pub fn take_error(&mut self) -> LexError {
        // Were the call to write the caller's result, every token would have to pass through memory.
        let error = self.pending_error();
        lex_error::new(error.kind(), error.span(), (error.line(), error.column()))
    }

    #[cold]
    #[inline(never)]
    fn pending_error(&mut self) -> LexError {
        self.error.take().unwrap_or_else(|| self.error(LexErrorKind::Unmatched))
    }

    /// Whether the step that failed has passed over text, which is flex's default rule. If so the next
    /// step fails again, so that an action can run in between.
    pub fn postpones_default_rule(&mut self) -> bool {
        self.is_special |= self.rare.has_passed_over;
        mem::take(&mut self.rare.has_passed_over)
    }

    /// Drops the error if it says that no rule matches the token, and says whether that is a byte which
    /// is not UTF-8. Otherwise the token grows, if it `may_grow`, over the characters that can begin no match.
    pub fn take_unmatched(&mut self, may_grow: bool) -> Option<bool> {
        let end = self.span().end;
        let is_unmatched = |error: &mut LexError| {
            matches!(error.kind(), LexErrorKind::Unmatched | LexErrorKind::InvalidUtf8) && error.span().end <= end
        };
        let is_invalid = self.error.take_if(is_unmatched)?.kind() == LexErrorKind::InvalidUtf8;
        if may_grow && !is_invalid && self.rare.starts_line.is_none() && !self.rare.is_interrupted {
            self.cursor.at =
                R::TABLE.next_candidate(self.input.window().bytes(), self.cursor.at, self.condition as usize);
        }
        Some(is_invalid)
    }

    /// Whether the action's reads ended early, so that what it makes of them is no token.
    #[inline(always)]
    pub fn is_cut_short(&self) -> bool {
        !self.input.is_whole() && self.rare.is_cut_short
    }
}

/// Places.
impl<I: Input, R: Rules> Scanner<I, R> {
    /// Where the token is in the window.
    #[inline(always)]
    pub fn token(&self) -> Range<usize> {
        self.cursor.start..if self.is_special { self.rare.end.unwrap_or(self.cursor.at) } else { self.cursor.at }
    }

    /// As [`token`](Self::token), before an action has moved anything.
    #[inline(always)]
    pub fn fresh_token(&self) -> Range<usize> {
        self.cursor.start..self.cursor.at
    }

    /// The part of a fresh token that its own rule matched.
    #[inline]
    pub fn last_match(&self) -> (usize, usize) {
        (self.cursor.start + self.rare.kept, self.cursor.at)
    }

    /// Where the token is in the whole input.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.offsets(self.token())
    }

    #[inline]
    fn offsets(&self, range: Range<usize>) -> Range<usize> {
        let offset = |at: usize| not_below(0, self.rare.base.wrapping_add(at));
        if self.input.is_whole() { range } else { offset(range.start)..offset(range.end) }
    }

    /// The line and the column at which the token starts.
    pub fn place(&self) -> (usize, usize) {
        self.lines.place(self.input.window(), self.cursor.start)
    }

    /// The line on which scanning goes on.
    pub fn current_line(&self) -> usize {
        self.lines.next_line(self.input.window(), self.cursor.at)
    }

    /// Has that be `line`.
    pub fn set_line(&mut self, line: usize) {
        self.lines.set_next_line(self.input.window(), self.cursor.at, line);
        self.is_special = true;
    }

    /// Says whether `^` holds at the next token.
    pub fn set_line_start(&mut self, starts_line: bool) {
        self.rare.starts_line = Some(starts_line);
        self.is_special = true;
    }
}

/// What actions do.
impl<I: Input, R: Rules> Scanner<I, R> {
    /// Switches to `condition`, and remembers the one before.
    #[inline]
    pub fn push(&mut self, condition: u16) {
        if self.stack.add(self.condition) { self.condition = condition } else { self.fail(LexErrorKind::StackOverflow) }
    }

    /// The condition that [`pop`](Self::pop) would go back to.
    #[inline]
    pub fn top(&self) -> Option<u16> {
        self.stack.last().copied()
    }

    /// Goes back to the condition before the last [`push`](Self::push).
    #[inline]
    pub fn pop(&mut self) {
        let Some(condition) = self.top() else { return self.fail(LexErrorKind::StackUnderflow) };
        let depth = self.stack.len();
        self.stack.cut(depth - 1);
        self.condition = condition;
    }

    /// Ends the token after `length` bytes, or at the last whole character before that, and scans on from there.
    pub fn resize(&mut self, length: usize) {
        let window = self.input.window();
        let end = self.cursor.start.saturating_add(length).min(window.bytes().len());
        self.cursor.at =
            (self.cursor.start..=end).rev().find(|&at| window.is_boundary(at)).unwrap_or(self.cursor.start);
        self.rare.end = None;
    }

    /// Has the next token begin with this one.
    pub fn more(&mut self) {
        self.rare.wants_more = true;
        self.is_special = true;
    }

    /// Has the next best match take the token's place.
    pub fn reject(&mut self) {
        self.rare.is_rejected = self.rare.origin.is_some();
        self.is_special = true;
    }

    /// Keeps the token as it is while `at` moves.
    fn pin_token(&mut self) {
        self.rare.end = Some(self.token().end);
        self.is_special = true;
    }

    /// Takes the next character, unless the input has ended or failed.
    pub fn take_char(&mut self) -> Option<<I::Text as Text>::Char> {
        self.pin_token();
        let at = self.cursor.at;
        let is_spent = at == self.input.window().bytes().len() && !self.rare.is_cut_short;
        let (character, length) = match if is_spent { self.input.fill_patiently() } else { Filled::More } {
            Filled::More | Filled::End => self.input.window().char_at(at)?,
            Filled::Invalid => {
                self.input.pass_invalid();
                self.memo.forget();
                self.error = self.error.take().or_else(|| Some(self.error_at(LexErrorKind::InvalidUtf8, at..at + 1)));
                (I::Text::REPLACEMENT, 1)
            }
            // The action cannot be resumed, and scanning from the middle of what it reads would give wrong tokens.
            Filled::Failed => {
                self.fail_instead(LexErrorKind::Read);
                self.rare.is_cut_short = true;
                self.finish();
                return None;
            }
        };
        self.cursor.at += length;
        self.rare.starts_line = None;
        Some(character)
    }

    /// Makes `character` the next to be scanned.
    pub fn put_back(&mut self, character: <I::Text as Text>::Char) {
        self.pin_token();
        let (at, mut buffer) = (self.cursor.at, [0; 4]);
        let bytes = I::Text::encode(character, &mut buffer);
        if self.input.window().bytes()[..at].ends_with(bytes) {
            self.cursor.at -= bytes.len();
            return;
        }
        let lines = self.lines.with_insertion(self.input.window(), at, bytes == b"\n");
        if !self.input.insert(at, character) {
            return self.fail(LexErrorKind::Unput);
        }
        self.lines = lines;
        self.rare.base = self.rare.base.wrapping_sub(bytes.len());
        self.rare.end = self.rare.end.map(|end| end.min(at));
        self.cursor.start = self.cursor.start.min(at);
        self.rare.kept = self.rare.kept.min(at - self.cursor.start);
        self.memo.forget();
        self.rejection.forget();
    }
}

/// Included texts.
impl<I: Input, R: Rules> Scanner<I, R> {
    /// At the start of `input`, whose end is not that of the scan.
    pub fn included(input: I) -> Self {
        let mut scanner = Scanner::new(input);
        scanner.rare.is_included = true;
        scanner
    }

    /// Whether it is such a one.
    pub fn is_included(&self) -> bool {
        self.rare.is_included
    }

    /// Has the next step give [`SWITCHING`].
    pub fn interrupt(&mut self) {
        self.rare.is_interrupted = true;
        self.is_special = true;
    }

    /// Swaps the texts of two scanners, with all that belongs to a text. No token spans the two.
    pub fn trade_places(&mut self, other: &mut Self) {
        let Rare { is_finished, .. } = self.rare;
        self.rare = Rare { wants_more: false, is_rejected: false, is_interrupted: false, origin: None, ..self.rare };
        mem::swap(self, other);
        mem::swap(&mut self.stack, &mut other.stack);
        self.error = other.error.take();
        self.condition = other.condition;
        self.rare.is_finished = is_finished;
        self.is_special = true;
    }
}
