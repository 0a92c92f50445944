//! A derived lexer that is fed.

use super::{Lexer, Tokens};
use crate::engine::lexer::feed::Feed;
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
    /// This is moved into a [`Tokens`] for each call, because callbacks take that type.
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
        &self.feed.bytes()[self.scanner().bounds.at..]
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

impl<T, X, E, R: RuleSet> StreamingTokens<'_, T>
where
    T: for<'a> Lexer<'a, Extra = X, Error = E, Rules = R>,
{
    /// The next item, which takes bytes from the front of `chunk`. `None` means that the chunk is used up.
    #[inline]
    pub fn next_from(&mut self, chunk: &mut &[u8]) -> Option<Result<T, E>> {
        self.next_item(chunk, false)
    }

    /// The next item once there is no more input, and then `None`.
    pub fn next_at_end(&mut self) -> Option<Result<T, E>> {
        self.next_item(&mut &[][..], true)
    }

    /// Lends `work` the lexer as a callback sees it, with the last item's text and line, the mode and the extra state.
    pub fn with_lexer<V>(&mut self, work: impl FnOnce(&mut Tokens<'_, T>) -> V) -> V {
        lend(&mut self.parked, self.feed.window(), Following::More, work)
    }

    fn next_item(&mut self, chunk: &mut &[u8], is_last: bool) -> Option<Result<T, E>> {
        self.feed.next_item(
            (&mut self.parked, chunk, is_last),
            |parked| &mut parked.as_mut().expect(POISONED).scanner,
            |parked, window, following| lend(parked, window, following, T::__next::<true>),
        )
    }
}

#[inline(always)]
fn lend<'a, T: Lexer<'a>, V>(
    parked: &mut Option<Parked<T::Extra, T::Rules>>,
    window: &'a [u8],
    following: Following,
    work: impl FnOnce(&mut Tokens<'a, T>) -> V,
) -> V {
    let Parked { extra, scanner } = parked.take().expect(POISONED);
    let mut tokens = Tokens { extra, text: None, window, following, scanner };
    let result = work(&mut tokens);
    *parked = Some(Parked { extra: tokens.extra, scanner: tokens.scanner });
    result
}

impl<T: Lexer<'static>> fmt::Debug for StreamingTokens<'_, T> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("StreamingTokens").field("span", &self.span()).finish_non_exhaustive()
    }
}
