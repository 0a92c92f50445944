//! A derived lexer that is fed.

use super::tokens::{Host, Lexer, Tokens};
use crate::engine::lexer::characters::Characters;
use crate::engine::lexer::feed::{FedLexer, Feed, next_item};
use crate::engine::lexer::rules::RuleSet;
use crate::engine::lexer::scanner::{Following, Scanner};
use crate::engine::stream::kept::DEFAULT_LIMIT;
use core::fmt;
use core::ops::Range;

const POISONED: &str = "a callback of this lexer has panicked";

/// The parts of [`Tokens`] that do not borrow the window.
struct Parked<X, R: RuleSet> {
    extra: X,
    scanner: Scanner<R>,
}

/// The tokens of a text that arrives in chunks. `streaming()` and `streaming_in(buffer)` on the token's type make one.
pub struct StreamingTokens<'b, T: Lexer<'static>> {
    /// This is moved into a [`Tokens`] for each callback, because callbacks take that type.
    parked: Option<Parked<T::Extra, T::Rules>>,
    feed: Feed<'b>,
}

impl<'b, T: Lexer<'static>> StreamingTokens<'b, T> {
    /// Starts a lexer that keeps the unfinished token on the heap, with `extra` as the first value of its extra state.
    #[cfg(feature = "alloc")]
    pub fn new(extra: T::Extra) -> Self {
        StreamingTokens { feed: Feed::on_heap(), ..StreamingTokens::new_in(&mut [], extra) }
    }

    /// Starts a lexer that keeps the unfinished token in `buffer`, with `extra` as the first value of its extra state.
    ///
    /// The buffer needs room for the longest token, and for one character on each side.
    pub fn new_in(buffer: &'b mut [u8], extra: T::Extra) -> Self {
        let scanner = Scanner { limit: Some(DEFAULT_LIMIT), ..Scanner::default() };
        StreamingTokens { parked: Some(Parked { extra, scanner }), feed: Feed::in_buffer(buffer) }
    }

    /// Sets the most bytes in a token, in place of 64 MiB.
    pub fn set_limit(&mut self, bytes: usize) {
        self.parked.as_mut().expect(POISONED).scanner.limit = Some(bytes);
    }

    /// The bytes that were taken and belong to no item yet. With the rest of the chunk, they are all that follows the
    /// last item.
    pub fn buffered(&self) -> &[u8] {
        &self.feed.taken()[self.scanner().bounds.at..]
    }

    /// The bytes of the whole stream that the last item covers.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.scanner().in_whole_input(self.scanner().token())
    }

    #[inline]
    fn scanner(&self) -> &Scanner<T::Rules> {
        &self.parked.as_ref().expect(POISONED).scanner
    }
}

impl<T, X: 'static, E, R: RuleSet> StreamingTokens<'_, T>
where
    T: for<'a> Lexer<'a, Extra = X, Error = E, Rules = R>,
{
    /// The next item, which takes bytes from the front of `chunk`. `None` means that the chunk is used up.
    #[inline]
    pub fn next_from(&mut self, chunk: &mut &[u8]) -> Option<Result<T, E>> {
        next_item(self, chunk, false)
    }

    /// The next item once there is no more input, and then `None`.
    pub fn next_at_end(&mut self) -> Option<Result<T, E>> {
        next_item(self, &mut &[][..], true)
    }

    /// Lends `work` the lexer as a callback sees it, with the last item's text and line, the mode and the extra state.
    pub fn with_lexer<V>(&mut self, work: impl FnOnce(&mut Tokens<'_, T>) -> V) -> V {
        self.in_window().call(work)
    }

    #[inline(always)]
    fn in_window(&mut self) -> InWindow<'_, X, R> {
        InWindow { parked: &mut self.parked, window: self.feed.whole_characters(), following: self.feed.following }
    }
}

impl<'b, T, X: 'static, E, R: RuleSet> FedLexer<'b> for StreamingTokens<'b, T>
where
    T: for<'a> Lexer<'a, Extra = X, Error = E, Rules = R>,
{
    type Rules = R;
    type Item = Result<T, E>;

    #[inline(always)]
    fn parts(&mut self) -> (&mut Feed<'b>, &mut Scanner<R>) {
        (&mut self.feed, &mut self.parked.as_mut().expect(POISONED).scanner)
    }

    #[inline(always)]
    fn next_in_window(&mut self) -> Option<Result<T, E>> {
        T::__next(&mut self.in_window())
    }
}

/// A lexer that is fed, for as long as its window stays the same.
struct InWindow<'a, X, R: RuleSet> {
    parked: &'a mut Option<Parked<X, R>>,
    window: &'a [u8],
    following: Following,
}

impl<'a, T: Lexer<'a>> Host<'a, T> for InWindow<'a, T::Extra, T::Rules> {
    const IS_WHOLE: bool = false;

    #[inline(always)]
    fn scanner(&mut self) -> &mut Scanner<T::Rules> {
        &mut self.parked.as_mut().expect(POISONED).scanner
    }

    #[inline(always)]
    fn window(&self) -> &'a [u8] {
        self.window
    }

    #[inline(always)]
    fn is_last_window(&self) -> bool {
        self.following != Following::More
    }

    #[inline(always)]
    fn slice(&mut self) -> &'a T::Text {
        T::Text::valid_prefix(&self.window[Host::<T>::scanner(self).token()])
    }

    #[inline(always)]
    fn call<V>(&mut self, callback: impl FnOnce(&mut Tokens<'a, T>) -> V) -> V {
        let Parked { extra, scanner } = self.parked.take().expect(POISONED);
        let mut tokens = Tokens { extra, text: None, window: self.window, scanner };
        let result = callback(&mut tokens);
        *self.parked = Some(Parked { extra: tokens.extra, scanner: tokens.scanner });
        result
    }
}

impl<T: Lexer<'static>> fmt::Debug for StreamingTokens<'_, T> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("StreamingTokens").field("span", &self.span()).finish_non_exhaustive()
    }
}
