//! What the generated code around the actions calls.

use super::generated::Text;
use super::input::{Input, LexInput, Source};
use super::io_error::LexError;
use super::lexer::Lexer;
use ere_runtime::engine::captures::slots;
use ere_runtime::engine::lexer::characters::Characters;
use ere_runtime::engine::lexer::failure::{Failure, LexErrorKind};
use ere_runtime::engine::lexer::list::List;
use ere_runtime::engine::span;
use std::ops::Range;

// The actions stand where `Result`, `Some`, `Ok` and `None` may be the user's own names.
pub type Item<T, E = LexError> = Result<T, E>;
pub type Next<T, E = LexError> = Option<Result<T, E>>;

#[inline(always)]
pub fn token<T>(token: T) -> Next<T> {
    Some(Ok(token))
}

#[inline(always)]
pub fn error<T>(error: LexError) -> Next<T> {
    Some(Err(error))
}

#[inline(always)]
pub fn nothing<T>() -> Next<T> {
    None
}

/// Runs the actions where `?` has a `Result` to return.
#[inline(always)]
pub fn attempt<T, E>(scan: impl FnOnce() -> Result<Option<T>, E>) -> Next<T, E> {
    scan().transpose()
}

#[inline(always)]
pub fn converted<T, E: From<LexError>>(next: Next<T>) -> Result<Option<T>, E> {
    next.transpose().map_err(E::from)
}

/// The first `length` bytes of a `token`.
#[inline(always)]
pub fn shortened(token: &Text, length: usize) -> &Text {
    token.slice(0..length)
}

/// The start and the end of each of a token's groups.
pub struct Groups<'t, const COUNT: usize> {
    token: &'t Text,
    /// Where the token starts in the window, from which the slots count.
    start: usize,
    slots: [[usize; 2]; COUNT],
}

impl<'t, const COUNT: usize> Groups<'t, COUNT> {
    #[inline]
    pub(super) fn unset(token: &'t Text) -> Self {
        Groups { token, start: 0, slots: [[usize::MAX; 2]; COUNT] }
    }

    /// Finds the groups in the part of a fresh token that its own rule matched.
    #[inline]
    pub(super) fn find_in<I: LexInput, T, E>(&mut self, lexer: &Lexer<I, T, E>, write: slots::WriteSlots) {
        self.start = lexer.scanner.bounds.start;
        let matched = span::Span::new(self.start + lexer.scanner.kept, lexer.scanner.bounds.at);
        write(lexer.input.window(), matched, slots::Out::From(0, self.slots.as_flattened_mut()));
    }

    #[inline]
    pub(super) fn group(&self, index: usize) -> Option<&'t Text> {
        self.slots.get(index).and_then(|&[start, end]| self.token.get(start - self.start..end - self.start))
    }
}

impl<I: LexInput, T, E> Lexer<I, T, E> {
    #[inline(always)]
    pub(super) fn yy_fresh_text(&self) -> &Text {
        self.input.text(self.yy_fresh_token())
    }

    #[cfg(not(omit = "hold"))]
    #[inline(always)]
    pub(super) fn yy_hold(&self) -> <Source<I> as Input>::Held {
        self.input.hold(self.yy_fresh_token())
    }

    /// Where the token is in the window, before the action has moved anything.
    #[inline(always)]
    pub(super) fn yy_fresh_token(&self) -> Range<usize> {
        self.scanner.bounds.start..self.scanner.bounds.at
    }

    /// The line on which scanning goes on.
    pub(super) fn yy_line_number(&self) -> usize {
        self.scanner.lines.next_line(self.input.window(), self.scanner.bounds.at)
    }

    /// Lets empty matches and end rules run again at this place.
    pub(super) fn yy_renew_turns(&mut self) {
        self.scanner.turns.taken.shorten(0);
    }

    /// Whether the last empty match left the start condition as it was.
    pub(super) fn yy_kept_condition(&self) -> bool {
        self.scanner.turns.taken.last() == Some(&self.scanner.condition)
    }

    /// Whether the step that failed has passed over text, which is lex's default rule. If so the next step fails
    /// again, so that the pre-action can run in between.
    pub(super) fn yy_postpones_default_rule(&mut self) -> bool {
        let end = self.span().end;
        let passed_over = |failure: &Failure| {
            let kinds = [LexErrorKind::Unmatched, LexErrorKind::InvalidUtf8, LexErrorKind::EmptyMatch];
            kinds.contains(&failure.kind) && failure.span.end <= end
        };
        #[cfg(not(omit = "reject"))]
        self.aside.rejection.origin.take();
        self.aside.is_postponed = !self.aside.is_postponed && self.scanner.request().failure.iter().any(passed_over);
        self.aside.is_postponed
    }
}
