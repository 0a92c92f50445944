//! A lexer that is fed.

use super::generated::{MAX_TOKEN, Rules, Text};
use super::input::{Input, Source};
use super::lexer::Lexer;
use ere_runtime::engine::lexer::characters::Characters;
use ere_runtime::engine::lexer::feed::Feed;
use ere_runtime::engine::lexer::scanner::{Following, Scanner};
use std::marker::PhantomData;
use std::ops::Range;
use std::{fmt, mem};

const POISONED: &str = "an action of this lexer has panicked";
const NO_WINDOW: Fed<'static> = Fed { window: &[], following: Following::More };

/// A window onto the buffer of a lexer that is fed.
#[derive(Clone)]
pub struct Fed<'w> {
    window: &'w [u8],
    following: Following,
}

impl<'w> Input for Fed<'w> {
    #[cfg(not(omit = "hold"))]
    type Held = &'w Text;

    #[cfg(not(omit = "hold"))]
    #[inline(always)]
    fn hold(&self, token: Range<usize>) -> &'w Text {
        Text::valid_prefix(&self.window[token])
    }

    #[inline(always)]
    fn window(&self) -> &[u8] {
        self.window
    }

    #[inline(always)]
    fn text(&self, token: Range<usize>) -> &Text {
        Text::valid_prefix(&self.window[token])
    }

    #[inline(always)]
    fn following(&self) -> Following {
        self.following
    }

    #[inline(always)]
    fn is_fed(&self) -> bool {
        true
    }
}

/// The tokens of a text that arrives in chunks.
pub struct StreamingLexer<'b, T, E> {
    // An action may hold the text while it changes the lexer, so the lexer cannot own the buffer. It is moved onto
    // the window for each call.
    parked: Option<Lexer<Fed<'static>, T, E>>,
    feed: Feed<'b>,
}

#[cfg(not(omit = "fed"))]
impl<'a, T, E: Default> Lexer<&'a Text, T, E> {
    /// Scans the chunks that it is given, and keeps the unfinished token on the heap.
    #[cfg(not(omit = "std"))]
    pub fn streaming() -> StreamingLexer<'static, T, E> {
        StreamingLexer::new(E::default())
    }

    /// Scans the chunks that it is given, and keeps the unfinished token in `buffer`.
    pub fn streaming_in(buffer: &mut [u8]) -> StreamingLexer<'_, T, E> {
        StreamingLexer::new_in(buffer, E::default())
    }
}

impl<'b, T, E> StreamingLexer<'b, T, E> {
    /// Like `Lexer::streaming`, with `extra` as the first value of `yy.extra`.
    #[cfg(not(omit = "std"))]
    pub fn new(extra: E) -> Self {
        StreamingLexer { feed: Feed::on_heap(), ..Self::new_in(&mut [], extra) }
    }

    /// Like `Lexer::streaming_in`, with `extra` as the first value of `yy.extra`.
    pub fn new_in(buffer: &'b mut [u8], extra: E) -> Self {
        StreamingLexer {
            parked: Some(Lexer::yy_over(NO_WINDOW, extra, Some(MAX_TOKEN))),
            feed: Feed::in_buffer(buffer),
        }
    }

    /// The bytes that were taken and belong to no item yet.
    pub fn buffered(&self) -> &[u8] {
        &self.feed.bytes()[self.parked.as_ref().expect(POISONED).yy_given_scanner().bounds.at..]
    }

    /// The bytes of the whole stream that the last item covers.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.parked.as_ref().expect(POISONED).span()
    }

    /// Lends `work` the lexer as an action sees it.
    pub fn with_lexer<V>(&mut self, work: impl FnOnce(&mut Lexer<Fed<'_>, T, E>) -> V) -> V {
        let result = lend(&mut self.parked, Fed { window: self.feed.window(), ..NO_WINDOW }, work);
        #[cfg(not(omit = "put_back"))]
        self.insert_put_back();
        result
    }

    /// Inserts what `unput` could not.
    #[cfg(not(omit = "put_back"))]
    fn insert_put_back(&mut self) {
        let lexer = self.parked.as_mut().expect(POISONED);
        for character in mem::take(&mut lexer.aside.put_back) {
            self.feed.put_back(lexer.yy_given_scanner_mut(), character);
        }
    }
}

impl<T, E, V> StreamingLexer<'_, T, E>
where
    for<'w> Lexer<Fed<'w>, T, E>: Iterator<Item = V>,
{
    /// The next item, which takes bytes from the front of `chunk`. `None` means that the chunk is used up.
    #[inline]
    pub fn next_from(&mut self, chunk: &mut &[u8]) -> Option<V> {
        self.next_item(chunk, false)
    }

    /// The next item once there is no more input, and then `None`.
    pub fn next_at_end(&mut self) -> Option<V> {
        self.next_item(&mut &[][..], true)
    }

    #[cfg(omit = "put_back")]
    fn next_item(&mut self, chunk: &mut &[u8], is_last: bool) -> Option<V> {
        self.feed.next_item(
            (&mut self.parked, chunk, is_last),
            |parked| parked.as_mut().expect(POISONED).yy_given_scanner_mut(),
            |parked, window, following| lend(parked, Fed { window, following }, next_in_window),
        )
    }

    /// The scan also stops where `unput` has a character for the buffer.
    #[cfg(not(omit = "put_back"))]
    fn next_item(&mut self, chunk: &mut &[u8], is_last: bool) -> Option<V> {
        let next = |lexer: &mut Lexer<Fed, T, E>| {
            Some(next_in_window(lexer)).filter(|item| item.is_some() || !lexer.aside.put_back.is_empty())
        };
        loop {
            let item = self.feed.next_item(
                (&mut self.parked, chunk, is_last),
                |parked| parked.as_mut().expect(POISONED).yy_given_scanner_mut(),
                |parked, window, following| lend(parked, Fed { window, following }, next),
            )?;
            self.insert_put_back();
            if item.is_some() {
                return item;
            }
        }
    }
}

impl<T, E> fmt::Debug for StreamingLexer<'_, T, E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.parked, out)
    }
}

#[inline(always)]
fn next_in_window<'w, T, E, V>(lexer: &mut Lexer<Fed<'w>, T, E>) -> Option<V>
where
    Lexer<Fed<'w>, T, E>: Iterator<Item = V>,
{
    let item = lexer.next();
    #[cfg(not(omit = "resumed"))]
    {
        lexer.aside.is_resumed = item.is_none();
    }
    item
}

/// Lends `work` the `parked` lexer, moved onto `input`.
#[inline(always)]
fn lend<'w, T, E, V>(
    parked: &mut Option<Lexer<Fed<'static>, T, E>>,
    input: Fed<'w>,
    work: impl FnOnce(&mut Lexer<Fed<'w>, T, E>) -> V,
) -> V {
    let mut lexer = parked.take().expect(POISONED).yy_moved_onto(input);
    let result = work(&mut lexer);
    *parked = Some(lexer.yy_moved_onto(NO_WINDOW));
    result
}

impl<T, E> Lexer<Fed<'_>, T, E> {
    #[inline(always)]
    fn yy_moved_onto<'w>(self, given: Fed<'w>) -> Lexer<Fed<'w>, T, E> {
        Lexer {
            extra: self.extra,
            #[cfg(omit = "owned")]
            input: given,
            #[cfg(not(omit = "owned"))]
            input: Source { given, own: self.input.own },
            scanner: self.scanner,
            aside: self.aside,
            #[cfg(not(omit = "include"))]
            includes: self.includes,
            token: PhantomData,
        }
    }

    /// Like `yy_given_scanner`.
    #[inline(always)]
    fn yy_given_scanner_mut(&mut self) -> &mut Scanner<Rules> {
        #[cfg(not(omit = "include"))]
        if let Some(scanner) = self.includes.outermost_mut() {
            return scanner;
        }
        &mut self.scanner
    }
}
