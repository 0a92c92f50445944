//! The state of a lexer, and the step from one token to the next.
//!
//! Generated code decides the common token in one call of [`Rules::scan`]. All that is rare (the
//! edge of a window, an error, an empty match, a long look ahead) is left to the table.

use super::input::{Filled, Input, Text};
use super::lex_error::{self, LexError, LexErrorKind};
use super::lines::Mark;
use super::list::List;
use super::rule_table::{Memo, NOTHING, RuleTable, Thread};
use core::cell::Cell;
use core::ops::Range;

/// In place of a rule: the table must decide.
pub const UNDECIDED: usize = 0xFFFF;
/// In place of a rule: the input has ended, and the condition's rule for that is due.
pub const AT_END: usize = 0xFFFE;
/// In place of a rule: there is nothing more.
pub const FINISHED: usize = 0xFFFD;
/// In place of a rule: [`Scanner::take_error`] has the result.
pub const FAILED: usize = 0xFFFC;

/// How deep the stack of start conditions is where there is no heap.
pub const BOUNDED_STACK: usize = 64;

/// Where a lexer stands in its window.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor {
    /// The start of the token.
    pub start: usize,
    /// Where scanning goes on.
    pub at: usize,
}

impl Cursor {
    /// Moves to a token of `rule`, and gives that. Each place in a scan that finds a token has its
    /// own copy, so that the compiler can jump from there straight to the action.
    #[inline(always)]
    pub fn take(&mut self, rule: usize, start: usize, end: usize) -> usize {
        *self = Cursor { start, at: end };
        rule
    }
}

/// The generated part of a lexer.
pub trait Rules {
    /// Holds the stack of start conditions.
    type Stack: List<u16>;
    /// Holds each start condition once.
    type Conditions: List<u16>;
    /// Holds the runs that the table needs at one time.
    type Threads: List<Thread>;
    /// The automaton.
    const TABLE: &'static RuleTable<'static>;

    /// Moves `cursor` to the next token from `at`, which is never empty, and gives its rule. With
    /// [`UNDECIDED`] it has at most passed over text that is skipped.
    fn scan<I: Input>(text: &[u8], at: usize, cursor: &mut Cursor, condition: usize) -> usize;

    /// The keyword's rule if the token is one, and otherwise the `rule` that the automaton found.
    fn keyword(rule: usize, text: &[u8], start: usize, end: usize) -> usize;
}

/// A lexer without its actions. Positions are in the window, unless they are called offsets.
pub struct Scanner<I, R: Rules> {
    /// The input.
    pub input: I,
    /// The start condition.
    pub condition: u16,
    cursor: Cursor,
    /// Whether anything in `rare` bears on the next token.
    is_special: bool,
    rare: Rare<R>,
}

/// What the common token neither reads nor writes.
struct Rare<R: Rules> {
    /// The offset of the window in the whole input.
    base: usize,
    stack: R::Stack,
    memo: Memo<R::Threads>,
    /// The end of the token, once an action has moved `at` away from it.
    end: Option<usize>,
    /// The length of the part of the token that `more` kept.
    kept: usize,
    wants_more: bool,
    is_finished: bool,
    error: Option<LexError>,
    /// The conditions that have had an empty match, or their end rule, at `spent_at`.
    spent: R::Conditions,
    spent_at: usize,
    /// The lowest that the stack has been at the end of the input.
    lowest_stack: usize,
    /// Marks for the start of the window, of the token, and for `at`.
    marks: [Cell<Mark>; 3],
}

impl<I: Clone, R: Rules> Clone for Scanner<I, R> {
    fn clone(&self) -> Self {
        let Rare { stack, memo, error, spent, marks, .. } = &self.rare;
        let (stack, memo, error, spent) = (stack.clone(), memo.clone(), error.clone(), spent.clone());
        let rare = Rare { stack, memo, error, spent, marks: marks.clone(), ..self.rare };
        Scanner { input: self.input.clone(), rare, ..*self }
    }
}

impl<I: Input, R: Rules> Scanner<I, R> {
    /// At the start of `input`.
    #[inline]
    pub fn new(input: I) -> Self {
        let rare = Rare {
            base: 0,
            stack: R::Stack::default(),
            memo: Memo::default(),
            end: None,
            kept: 0,
            wants_more: false,
            is_finished: false,
            error: None,
            spent: R::Conditions::default(),
            spent_at: 0,
            lowest_stack: usize::MAX,
            marks: [Cell::new(Mark::FIRST), Cell::new(Mark::FIRST), Cell::new(Mark::FIRST)],
        };
        Scanner { input, condition: 0, cursor: Cursor::default(), is_special: false, rare }
    }

    /// Moves to the next token, and gives its rule.
    #[inline(always)]
    pub fn advance(&mut self) -> usize {
        // With `at` read first and written last on every path, a caller's loop keeps it in a register.
        let at = self.cursor.at;
        if !self.is_special {
            let rule = R::scan::<I>(self.input.window().bytes(), at, &mut self.cursor, self.condition as usize);
            if rule != UNDECIDED {
                return rule;
            }
        }
        let (rule, at) = self.advance_by_table();
        self.cursor.at = at;
        rule
    }

    /// Gives the rule, and where scanning goes on.
    #[cold]
    #[inline(never)]
    fn advance_by_table(&mut self) -> (usize, usize) {
        if self.rare.error.is_some() {
            return (FAILED, self.cursor.at);
        }
        let wants_more = core::mem::take(&mut self.rare.wants_more);
        self.cursor.start = if wants_more { self.cursor.start.min(self.cursor.at) } else { self.cursor.at };
        self.rare.kept = self.cursor.at - self.cursor.start;
        self.rare.end = None;
        let rule = if self.rare.is_finished { FINISHED } else { self.run_table() };
        self.is_special = self.rare.is_finished || self.rare.kept > 0 || self.rare.memo.has_runs();
        (rule, self.cursor.at)
    }

    fn run_table(&mut self) -> usize {
        let window = (self.input.window().bytes(), self.rare.base);
        self.rare.memo.begin(R::TABLE, window, self.cursor.at, self.condition as usize);
        let mut filled = if I::IS_WHOLE { Filled::End } else { Filled::More };
        loop {
            let window = (self.input.window().bytes(), self.rare.base);
            let is_decided = self.rare.memo.resume(R::TABLE, window, filled != Filled::More);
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
        let window = self.input.window();
        let (rule, end) = self.rare.memo.finish(R::TABLE, (window.bytes(), self.rare.base));
        match window.char_at(self.cursor.at) {
            None if filled == Filled::Invalid => {
                self.input.pass_invalid();
                self.rare.memo.forget();
                self.fail_here(LexErrorKind::InvalidUtf8, 1)
            }
            None => self.reach_end(),
            Some((_, length)) if rule == NOTHING => self.fail_here(LexErrorKind::Unmatched, length),
            Some((_, length)) if end == self.cursor.at && !self.spend_condition() => {
                self.fail_here(LexErrorKind::EmptyMatch, length)
            }
            Some(_) => {
                let start = core::mem::replace(&mut self.cursor.at, end);
                R::keyword(rule, self.input.window().bytes(), start, end)
            }
        }
    }

    /// Drops the text before the token, except for the character that `^` looks at.
    fn discard_behind(&mut self) {
        let window = self.input.window();
        let Some(length) = (1..self.cursor.start).rev().find(|&at| window.is_boundary(at)) else { return };
        let origin = Mark { at: 0, ..self.mark(1, length) };
        // The mark for `at` stays ahead, or a token that grows by `more` would be counted anew.
        let ahead = self.rare.marks[2].get();
        let ahead = if ahead.at < length { origin } else { Mark { at: ahead.at - length, ..ahead } };
        self.rare.marks = [Cell::new(origin), Cell::new(origin), Cell::new(ahead)];
        self.input.discard(length);
        self.rare.base = self.rare.base.wrapping_add(length);
        self.cursor.start -= length;
        self.cursor.at -= length;
    }

    /// Whether the current condition has its first turn at this place.
    fn spend_condition(&mut self) -> bool {
        let offset = self.rare.base.wrapping_add(self.cursor.at);
        if core::mem::replace(&mut self.rare.spent_at, offset) != offset {
            self.rare.spent.cut(0);
        }
        !self.rare.spent.contains(&self.condition) && self.rare.spent.add(self.condition)
    }

    /// An end rule runs once for each condition, and again each time the stack has unwound further.
    fn reach_end(&mut self) -> usize {
        if self.rare.stack.len() < self.rare.lowest_stack {
            self.rare.lowest_stack = self.rare.stack.len();
            self.rare.spent.cut(0);
        }
        if self.spend_condition() { AT_END } else { self.finish() }
    }

    /// Lets the end rule that just ran have another turn.
    pub fn repeat_end(&mut self) {
        self.rare.spent.cut(0);
    }

    /// Ends the scan, once any error has been handed out.
    pub fn finish(&mut self) -> usize {
        self.rare.is_finished = true;
        self.is_special = true;
        FINISHED
    }

    fn fail_here(&mut self, kind: LexErrorKind, length: usize) -> usize {
        let start = self.cursor.at;
        self.cursor.at += length;
        self.rare.error = Some(self.error_at(kind, start..self.cursor.at));
        FAILED
    }

    /// Has the next step fail with an error about the token, unless it already will.
    #[cold]
    pub fn fail(&mut self, kind: LexErrorKind) {
        if self.rare.error.is_none() {
            self.rare.error = Some(self.error(kind));
            self.is_special = true;
        }
    }

    /// An error about the token.
    #[cold]
    pub fn error(&self, kind: LexErrorKind) -> LexError {
        self.error_at(kind, self.token())
    }

    fn error_at(&self, kind: LexErrorKind, range: Range<usize>) -> LexError {
        lex_error::new(kind, self.offsets(range.clone()), self.line_and_column(range.start))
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
        self.rare.error.take().unwrap_or_else(|| self.error(LexErrorKind::Unmatched))
    }

    /// Drops the error if it is about text that no rule matches, and says whether that is a byte
    /// which is not UTF-8. Otherwise the token grows over the characters that can begin no match.
    pub fn take_unmatched(&mut self) -> Option<bool> {
        let is_unmatched =
            |error: &mut LexError| matches!(error.kind(), LexErrorKind::Unmatched | LexErrorKind::InvalidUtf8);
        let is_invalid = self.rare.error.take_if(is_unmatched)?.kind() == LexErrorKind::InvalidUtf8;
        if !is_invalid {
            self.cursor.at =
                R::TABLE.next_candidate(self.input.window().bytes(), self.cursor.at, self.condition as usize);
        }
        Some(is_invalid)
    }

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
        if I::IS_WHOLE { range } else { offset(range.start)..offset(range.end) }
    }

    fn mark(&self, which: usize, to: usize) -> Mark {
        let (window, marks) = (self.input.window().bytes(), &self.rare.marks);
        marks[which].set(marks[which].get().moved::<I::Text>(window, to, marks[0].get()));
        marks[which].get()
    }

    fn line_and_column(&self, at: usize) -> (usize, usize) {
        let mark = self.mark(1, at);
        (not_below(1, mark.line), not_below(1, mark.column))
    }

    /// The line and the column at which the token starts.
    pub fn place(&self) -> (usize, usize) {
        self.line_and_column(self.cursor.start)
    }

    /// The line on which scanning goes on.
    pub fn current_line(&self) -> usize {
        not_below(1, self.mark(2, self.cursor.at).line)
    }

    /// Switches to `condition`, and remembers the one before.
    #[inline]
    pub fn push(&mut self, condition: u16) {
        if self.rare.stack.add(self.condition) {
            self.condition = condition
        } else {
            self.fail(LexErrorKind::StackOverflow)
        }
    }

    /// The condition that [`pop`](Self::pop) would go back to.
    #[inline]
    pub fn top(&self) -> Option<u16> {
        self.rare.stack.last().copied()
    }

    /// Goes back to the condition before the last [`push`](Self::push).
    #[inline]
    pub fn pop(&mut self) {
        let Some(condition) = self.top() else { return self.fail(LexErrorKind::StackUnderflow) };
        let depth = self.rare.stack.len();
        self.rare.stack.cut(depth - 1);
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

    /// Keeps the token as it is while `at` moves.
    fn pin_token(&mut self) {
        self.rare.end = Some(self.token().end);
        self.is_special = true;
    }

    /// Takes the next character, unless the input has ended, failed or is not UTF-8 here.
    pub fn take_char(&mut self) -> Option<<I::Text as Text>::Char> {
        self.pin_token();
        if self.cursor.at == self.input.window().bytes().len() && self.input.fill() == Filled::Failed {
            self.fail(LexErrorKind::Read);
        }
        let (character, length) = self.input.window().char_at(self.cursor.at)?;
        self.cursor.at += length;
        Some(character)
    }

    /// Makes `character` the next to be scanned.
    pub fn put_back(&mut self, character: <I::Text as Text>::Char) {
        self.pin_token();
        let mut buffer = [0; 4];
        let bytes = I::Text::encode(character, &mut buffer);
        if self.input.window().bytes()[..self.cursor.at].ends_with(bytes) {
            self.cursor.at -= bytes.len();
            return;
        }
        // The marks must not lie beyond the new character, which is taken off their counts.
        let marks = [self.rare.marks[0].get(), self.mark(1, self.cursor.at), self.mark(2, self.cursor.at)];
        if !self.input.insert(self.cursor.at, character) {
            return self.fail(LexErrorKind::Unput);
        }
        let lines = (bytes == b"\n") as usize;
        let earlier = |mark: Mark| Mark {
            at: mark.at,
            line: mark.line.wrapping_sub(lines),
            column: mark.column.wrapping_sub(1 - lines),
        };
        self.rare.marks = marks.map(|mark| Cell::new(earlier(mark)));
        self.rare.base = self.rare.base.wrapping_sub(bytes.len());
        self.rare.end = self.rare.end.map(|end| end.min(self.cursor.at));
        self.cursor.start = self.cursor.start.min(self.cursor.at);
        self.rare.memo.forget();
    }
}

/// Text that is put back can take a count below its least value.
#[inline]
fn not_below(least: usize, count: usize) -> usize {
    if count > usize::MAX - usize::MAX / 256 { least } else { count.max(least) }
}
