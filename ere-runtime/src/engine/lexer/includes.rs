//! The stack of texts behind `include`. Each has a scanner of its own.

use super::input::Input;
use super::lex_error::LexErrorKind;
use super::list::List;
use super::rules::Rules;
use super::scanner::Scanner;

/// How deep texts can be included.
pub const DEPTH: usize = 1_000;
/// The same where there is no heap.
pub const BOUNDED_DEPTH: usize = 8;

/// The scanners besides the current one, outermost first.
#[derive(Clone, Debug, Default)]
pub struct Includes<L> {
    others: L,
    /// How many of the last have not begun. Until they do, the token that included them stays in view.
    waiting: usize,
}

impl<L> Includes<L> {
    /// Has `input` scanned next. Past the depth, all included texts are dropped: if only this one were,
    /// a text that includes itself twice would go on for ever.
    pub fn add<I: Input, R: Rules>(&mut self, current: &mut Scanner<I, R>, input: I)
    where
        L: List<Option<Scanner<I, R>>>,
    {
        if current.will_fail_with(LexErrorKind::IncludeDepth) {
            return;
        }
        current.interrupt();
        if self.others.len() < DEPTH && self.others.add(Some(Scanner::included(input))) {
            self.waiting += 1;
        } else {
            self.others.cut(current.is_included() as usize);
            self.waiting = 0;
            current.fail_instead(LexErrorKind::IncludeDepth);
        }
    }

    /// Goes on to the text that was just included, or else back to the one that included the current.
    #[cold]
    pub fn switch<I: Input, R: Rules>(&mut self, current: &mut Scanner<I, R>)
    where
        L: List<Option<Scanner<I, R>>>,
    {
        let count = self.others.len();
        if let Some(Some(next)) = self.others.last_mut() {
            current.trade_places(next);
            match core::mem::take(&mut self.waiting) {
                0 => self.others.cut(count - 1),
                waiting => self.others[count - waiting..].rotate_right(1),
            }
        }
    }

    /// Goes on to the text that was just included, if there is one.
    #[inline]
    pub fn enter<I: Input, R: Rules>(&mut self, current: &mut Scanner<I, R>)
    where
        L: List<Option<Scanner<I, R>>>,
    {
        if self.waiting > 0 {
            self.switch(current);
        }
    }
}
