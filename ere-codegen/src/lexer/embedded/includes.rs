//! The stack of texts behind `include`.

use super::generated::{Rules, SuspendedList};
use ere_runtime::engine::lexer::failure::LexErrorKind;
use ere_runtime::engine::lexer::list::{INCLUDE_DEPTH, List};
use ere_runtime::engine::lexer::scanner::Scanner;
use std::mem;

/// A text that is not being scanned. Each text has a scanner of its own.
#[derive(Clone)]
struct Suspended<I> {
    input: I,
    scanner: Scanner<Rules>,
}

#[derive(Clone)]
pub struct Includes<I> {
    /// The texts besides the current one, outermost first.
    texts: SuspendedList<Option<Suspended<I>>>,
    /// How many of the last texts have not begun. Until they do, the token that included them stays in view.
    pub(super) waiting: usize,
    /// Whether the next step must leave the current text.
    pub(super) must_switch: bool,
}

impl<I> Includes<I> {
    pub(super) fn none() -> Self {
        Includes { texts: Default::default(), waiting: 0, must_switch: false }
    }

    pub(super) fn is_in_included_text(&self) -> bool {
        self.texts.len() > self.waiting
    }

    /// The scanner of the text that the lexer was given, while that is not the current one.
    pub(super) fn outermost(&self) -> Option<&Scanner<Rules>> {
        Some(&self.texts.first().filter(|_| self.is_in_included_text())?.as_ref()?.scanner)
    }

    pub(super) fn outermost_mut(&mut self) -> Option<&mut Scanner<Rules>> {
        let is_suspended = self.is_in_included_text();
        Some(&mut self.texts.first_mut().filter(|_| is_suspended)?.as_mut()?.scanner)
    }

    /// Makes `input` the next text. Past the depth, all included texts are dropped: if only this one were, a text
    /// that includes itself twice would go on for ever.
    pub(super) fn add_text(&mut self, window: &[u8], scanner: &mut Scanner<Rules>, input: I) {
        if scanner.request().failure.as_ref().is_some_and(|failure| failure.kind == LexErrorKind::IncludeDepth) {
            return;
        }
        self.must_switch = true;
        if self.texts.len() < INCLUDE_DEPTH && self.texts.add(Some(Suspended { input, scanner: Scanner::default() })) {
            self.waiting += 1;
        } else {
            let kept = usize::from(self.is_in_included_text());
            self.texts.shorten(kept);
            self.waiting = 0;
            scanner.pending.failure = None;
            scanner.fail(window, scanner.token(), LexErrorKind::IncludeDepth);
        }
    }

    /// Goes on to the text that was just included, or else back to the one that included the current text.
    #[cold]
    pub(super) fn switch(&mut self, input: &mut I, scanner: &mut Scanner<Rules>) {
        self.must_switch = false;
        let count = self.texts.len();
        let Some(Some(other)) = self.texts.last_mut() else { return };
        // No token spans two texts, but the conditions, an error and the end of the scan carry over.
        scanner.pending.wants_more = false;
        other.scanner.condition = scanner.condition;
        other.scanner.stack = mem::take(&mut scanner.stack);
        other.scanner.request().failure = scanner.pending.failure.take();
        other.scanner.pending.is_terminated = scanner.pending.is_terminated;
        mem::swap(input, &mut other.input);
        mem::swap(scanner, &mut other.scanner);
        match mem::take(&mut self.waiting) {
            0 => self.texts.shorten(count - 1),
            waiting => self.texts[count - waiting..].rotate_right(1),
        }
    }
}
