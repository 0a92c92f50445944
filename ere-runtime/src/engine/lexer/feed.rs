//! The buffer of a lexer that is fed.
//!
//! A call takes a few bytes from the caller's chunk, and gives back those that lie after its item. The next call mostly
//! brings the same bytes again, so their copy stays in the buffer. Comparing them is quicker than checking them anew.

use super::characters::Characters;
use super::failure::LexErrorKind;
use super::rules::RuleSet;
use super::scanner::{Following, SUBSTITUTE, Scanner};
#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::mem;

/// How many bytes are taken at a time. Nearly all tokens end within them.
const STEP: usize = 64;
/// How many bytes are copied at a time. That is most of a network's packet.
const COPY: usize = 1024;

/// The buffer holds the window, and then the bytes that were taken and are no whole characters.
#[derive(Default)]
pub struct Feed<'b> {
    lent: &'b mut [u8],
    /// Takes the place of `lent`, unless it is empty.
    #[cfg(feature = "alloc")]
    owned: Vec<u8>,
    window_end: usize,
    taken_end: usize,
    /// The end of the copy of the chunk, and of the whole characters in it.
    copied_end: usize,
    checked_end: usize,
    pub following: Following,
    /// Whether a character was inserted in this call. The buffer then no longer ends as the chunk's bytes do.
    #[cfg(not(omit = "put_back"))]
    is_edited: bool,
}

/// A lexer that has a [`Feed`].
pub trait FedLexer<'b> {
    type Rules: RuleSet;
    type Item;

    /// The feed, and the scanner that reads it.
    fn parts(&mut self) -> (&mut Feed<'b>, &mut Scanner<Self::Rules>);
    /// The next item that the window decides.
    fn next_in_window(&mut self) -> Option<Self::Item>;
}

/// The next item of `lexer`, which takes bytes from the front of `chunk`. No input comes after that if it `is_last`.
#[inline(always)]
pub fn next_item<'b, L: FedLexer<'b>>(lexer: &mut L, chunk: &mut &[u8], is_last: bool) -> Option<L::Item> {
    let whole = *chunk;
    loop {
        let (feed, scanner) = lexer.parts();
        feed.take_from(chunk, scanner, is_last);
        let (item, (feed, scanner)) = (lexer.next_in_window(), lexer.parts());
        let wants_input = scanner.longest.is_paused || feed.following == Following::NotUtf8;
        if item.is_some() || scanner.pending.is_terminated || !wants_input {
            *chunk = &whole[feed.give_back(scanner, whole.len() - chunk.len())..];
            return item;
        } else if feed.following == Following::NotUtf8 {
            feed.pass_invalid(scanner);
        } else if chunk.is_empty() {
            return None;
        } else if !feed.make_room(scanner, 1) {
            // If even this frees nothing, the buffer cannot hold a character.
            scanner.abandon_token(feed.whole_characters());
            scanner.pending.is_terminated = scanner.bounds.at == scanner.bounds.start;
        }
    }
}

impl<'b> Feed<'b> {
    pub fn in_buffer(lent: &'b mut [u8]) -> Self {
        Feed { lent, ..Feed::default() }
    }

    #[cfg(feature = "alloc")]
    pub fn on_heap() -> Self {
        Feed { owned: [0; 4 * COPY].into(), ..Feed::default() }
    }

    #[inline(always)]
    fn buffer(&mut self) -> &mut [u8] {
        #[cfg(feature = "alloc")]
        if !self.owned.is_empty() {
            return &mut self.owned;
        }
        self.lent
    }

    /// The bytes that were taken, from the start of the window on.
    #[inline(always)]
    pub fn taken(&self) -> &[u8] {
        #[cfg(feature = "alloc")]
        if !self.owned.is_empty() {
            return &self.owned[..self.taken_end];
        }
        &self.lent[..self.taken_end]
    }

    /// The window.
    #[inline(always)]
    pub fn whole_characters(&self) -> &[u8] {
        &self.taken()[..self.window_end]
    }

    #[inline(always)]
    fn take_from<R: RuleSet>(&mut self, chunk: &mut &[u8], scanner: &Scanner<R>, is_last: bool) {
        let (start, room) = (self.taken_end, self.buffer().len() - self.taken_end);
        #[cfg(omit = "put_back")]
        let step = STEP;
        // What is taken ahead must leave room for insertions.
        #[cfg(not(omit = "put_back"))]
        let step = STEP.min(1 + self.buffer().len() / 4);
        let wanted = if scanner.longest.is_paused { step } else { (scanner.bounds.at + step).saturating_sub(start) };
        let (taken, rest) = chunk.split_at(wanted.min(chunk.len()).min(room));
        let end = start + taken.len();
        if end > self.copied_end || self.buffer()[start..end] != *taken {
            let (unchecked, copied_end) = (self.window_end, start + chunk.len().min(room).min(COPY));
            self.buffer()[start..copied_end].copy_from_slice(&chunk[..copied_end - start]);
            self.checked_end = unchecked + R::Text::valid_prefix(&self.buffer()[unchecked..copied_end]).as_ref().len();
            self.copied_end = copied_end;
        }
        let checked_end = self.checked_end;
        (*chunk, self.taken_end) = (rest, end);
        self.window_end = R::Text::boundary_up_to(&self.buffer()[..checked_end], end);
        let is_invalid =
            |bytes: &[u8]| is_last || str::from_utf8(bytes).is_err_and(|fault| fault.error_len().is_some());
        self.following = match self.window_end < end {
            true if is_invalid(&self.taken()[self.window_end..]) => Following::NotUtf8,
            false if is_last => Following::End,
            _ => Following::More,
        };
    }

    /// Drops those of the last `count` bytes that the scanner does not rely on, and returns how many are left.
    #[inline(always)]
    fn give_back<R: RuleSet>(&mut self, scanner: &Scanner<R>, count: usize) -> usize {
        let needed = scanner.bounds.at.max(scanner.token().end);
        #[cfg(not(omit = "yylineno"))]
        let needed = needed.max(scanner.lines.counted_to());
        let has_read_ahead = scanner.longest.is_paused || !scanner.longest.known.is_empty();
        #[cfg(not(omit = "put_back"))]
        let needed = if mem::take(&mut self.is_edited) { self.taken_end } else { needed };
        let returned = if has_read_ahead { 0 } else { count.min(self.taken_end - needed) };
        self.window_end = R::Text::boundary_up_to(self.whole_characters(), self.taken_end - returned);
        (self.taken_end, self.following) = (self.taken_end - returned, Following::More);
        count - returned
    }

    #[cold]
    fn pass_invalid<R: RuleSet>(&mut self, scanner: &mut Scanner<R>) {
        let at = self.window_end;
        (self.buffer()[at], self.window_end, self.copied_end) = (SUBSTITUTE, at + 1, 0);
        scanner.pass_invalid(self.whole_characters());
    }

    /// Tries to have room for `count` more bytes, and says whether there is. No run may be known, unless one is paused.
    fn make_room<R: RuleSet>(&mut self, scanner: &mut Scanner<R>, count: usize) -> bool {
        if self.taken_end + count > self.buffer().len() {
            let (dropped, end) = (scanner.discard(self.whole_characters()), self.taken_end);
            self.buffer().copy_within(dropped..end, 0);
            (self.window_end, self.taken_end) = (self.window_end - dropped, end - dropped);
            (self.copied_end, self.checked_end) = (0, 0);
        }
        #[cfg(feature = "alloc")]
        if self.taken_end + count > self.owned.len() && !self.owned.is_empty() {
            self.owned.resize(self.taken_end + self.taken_end / 2 + count, 0);
        }
        self.taken_end + count <= self.buffer().len()
    }

    /// Makes `character` the next to be scanned.
    #[cfg(not(omit = "put_back"))]
    pub fn put_back<R: RuleSet>(&mut self, scanner: &mut Scanner<R>, character: char) {
        let (width, mut bytes, token) = (R::Text::width(character), [character as u8; 4], scanner.token());
        (scanner.bounds.start, scanner.longest) = (token.start.min(scanner.bounds.at), Default::default());
        let length = token.end.min(scanner.bounds.at) - scanner.bounds.start;
        let has_room = self.make_room(scanner, width);
        scanner.request().token_end = Some(scanner.bounds.start + length);
        if !has_room {
            return scanner.fail(self.whole_characters(), scanner.token(), LexErrorKind::Unput);
        } else if width > 1 {
            character.encode_utf8(&mut bytes);
        }
        scanner.note_insertion(self.whole_characters(), character);
        let (at, end) = (scanner.bounds.at, self.taken_end);
        self.buffer().copy_within(at..end, at + width);
        self.buffer()[at..at + width].copy_from_slice(&bytes[..width]);
        (self.window_end, self.taken_end, self.copied_end) = (self.window_end + width, end + width, 0);
        self.is_edited = true;
    }
}
