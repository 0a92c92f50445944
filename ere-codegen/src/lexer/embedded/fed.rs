//! A lexer that is fed.

use super::generated::{HELD_BYTES, MAX_TOKEN, Rules, Text};
use super::input::{Input, LexInput};
use super::lexer::Lexer;
use ere_runtime::engine::lexer::characters::Characters;
use ere_runtime::engine::lexer::failure::LexErrorKind;
use ere_runtime::engine::lexer::feed::{FedLexer, Feed, next_item};
use ere_runtime::engine::lexer::scanner::{Following, Scanner};
use std::ops::{Deref, Range};

#[cfg(not(omit = "fed"))]
impl<T, E> Lexer<&Text, T, E> {
    /// Scans the chunks that it is given, and keeps the unfinished token on the heap.
    #[cfg(not(omit = "std"))]
    pub fn streaming_with_extra(extra: E) -> Lexer<Feed<'static>, T, E> {
        Lexer::yy_over(Feed::on_heap(), extra, Some(MAX_TOKEN))
    }

    /// Scans the chunks that it is given, and keeps the unfinished token in `buffer`.
    pub fn streaming_in_with_extra(buffer: &mut [u8], extra: E) -> Lexer<Feed<'_>, T, E> {
        Lexer::yy_over(Feed::in_buffer(buffer), extra, Some(MAX_TOKEN))
    }
}

#[cfg(not(omit = "fed"))]
impl<T, E: Default> Lexer<&Text, T, E> {
    /// Like `streaming_with_extra`, with the default for `yy.extra`.
    #[cfg(not(omit = "std"))]
    pub fn streaming() -> Lexer<Feed<'static>, T, E> {
        Self::streaming_with_extra(E::default())
    }

    /// Like `streaming_in_with_extra`, with the default for `yy.extra`.
    pub fn streaming_in(buffer: &mut [u8]) -> Lexer<Feed<'_>, T, E> {
        Self::streaming_in_with_extra(buffer, E::default())
    }
}

#[cfg(not(omit = "fed"))]
impl<T, E, V> Lexer<Feed<'_>, T, E>
where
    Self: Iterator<Item = V>,
{
    /// The next item, which takes bytes from the front of `chunk`. `None` means that the chunk is used up.
    #[inline]
    pub fn next_from(&mut self, chunk: &mut &[u8]) -> Option<V> {
        next_item(self, chunk, false)
    }

    /// The next item once there is no more input, and then `None`.
    pub fn next_at_end(&mut self) -> Option<V> {
        next_item(self, &mut &[][..], true)
    }

    /// The bytes that were taken and belong to no item yet.
    pub fn buffered(&self) -> &[u8] {
        &self.yy_given().taken()[self.yy_given_scanner().bounds.at..]
    }
}

#[cfg(not(omit = "fed"))]
impl<'b, T, E, V> FedLexer<'b> for Lexer<Feed<'b>, T, E>
where
    Self: Iterator<Item = V>,
{
    type Rules = Rules;
    type Item = V;

    #[inline(always)]
    fn parts(&mut self) -> (&mut Feed<'b>, &mut Scanner<Rules>) {
        #[cfg(omit = "owned")]
        return (&mut self.input, &mut self.scanner);
        #[cfg(not(omit = "owned"))]
        (&mut self.input.given, self.includes.outermost_mut().unwrap_or(&mut self.scanner))
    }

    #[inline(always)]
    fn next_in_window(&mut self) -> Option<V> {
        let item = self.next();
        #[cfg(not(omit = "resumed"))]
        {
            self.aside.is_resumed = item.is_none();
        }
        item
    }
}

#[cfg(not(omit = "fed"))]
impl Input for Feed<'_> {
    #[cfg(not(omit = "hold"))]
    type Held = HeldCopy;

    #[cfg(not(omit = "hold"))]
    #[inline(always)]
    fn hold(&self, token: Range<usize>) -> HeldCopy {
        let (token, mut inline) = (&self.window()[token], [0; HELD_BYTES]);
        inline.get_mut(..token.len()).into_iter().for_each(|front| front.copy_from_slice(token));
        HeldCopy {
            inline,
            length: token.len(),
            #[cfg(not(omit = "std"))]
            spilled: if token.len() > HELD_BYTES { token.into() } else { Vec::new() },
        }
    }

    #[inline(always)]
    fn window(&self) -> &[u8] {
        self.whole_characters()
    }

    #[inline(always)]
    fn text(&self, token: Range<usize>) -> &Text {
        Text::valid_prefix(&self.window()[token])
    }

    #[inline(always)]
    fn following(&self) -> Following {
        self.following
    }

    #[inline(always)]
    fn is_fed(&self) -> bool {
        true
    }

    #[cfg(not(omit = "put_back"))]
    fn insert_into_feed(&mut self, scanner: &mut Scanner<Rules>, character: char) {
        self.put_back(scanner, character);
    }
}

/// The text of a token, for an action that may change the lexer and with it the buffer.
pub struct HeldCopy {
    inline: [u8; HELD_BYTES],
    length: usize,
    /// Has a text that is too long for `inline`.
    #[cfg(not(omit = "std"))]
    spilled: Vec<u8>,
}

impl Deref for HeldCopy {
    type Target = Text;

    #[inline(always)]
    fn deref(&self) -> &Text {
        #[cfg(not(omit = "std"))]
        if self.length > HELD_BYTES {
            return Text::valid_prefix(&self.spilled);
        }
        Text::valid_prefix(&self.inline[..self.length])
    }
}

impl<I: LexInput, T, E> Lexer<I, T, E> {
    /// Without a heap, fails if the token is too long for a [`HeldCopy`], and says whether it did.
    #[inline(always)]
    pub(super) fn yy_cannot_hold(&mut self) -> bool {
        let is_too_long = self.input.is_fed() && self.yy_fresh_token().len() > HELD_BYTES;
        if is_too_long {
            self.scanner.fail(self.input.window(), self.yy_fresh_token(), LexErrorKind::TooLong);
        }
        is_too_long
    }
}
