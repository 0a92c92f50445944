//! The buffer of a lexer that is fed.
//!
//! The caller may bring another chunk with each call. So a call copies a few bytes ahead, and gives back those that lie
//! after its item.

use super::characters::Characters;
use super::failure::LexErrorKind;
use super::rules::RuleSet;
use super::scanner::{Following, SUBSTITUTE, Scanner};
#[cfg(feature = "alloc")]
use alloc::vec::Vec;

/// How many bytes are copied ahead. Nearly all tokens end within them, and copying them takes as long as copying one.
const STEP: usize = 64;
/// A buffer on the heap starts at this size, at which making room takes a small part of the time.
#[cfg(feature = "alloc")]
const FIRST_SIZE: usize = 4096;

#[derive(Default)]
pub struct Feed<'b> {
    lent: &'b mut [u8],
    /// Takes the place of `lent`, unless it is empty.
    #[cfg(feature = "alloc")]
    owned: Vec<u8>,
    /// How many bytes the buffer holds, and how many of those are whole characters. The latter are the window.
    length: usize,
    valid: usize,
}

impl<'b> Feed<'b> {
    pub fn in_buffer(lent: &'b mut [u8]) -> Self {
        Feed { lent, ..Feed::default() }
    }

    #[cfg(feature = "alloc")]
    pub fn on_heap() -> Self {
        Feed { owned: [0; FIRST_SIZE].into(), ..Feed::default() }
    }

    #[inline(always)]
    fn buffer(&mut self) -> &mut [u8] {
        #[cfg(feature = "alloc")]
        if !self.owned.is_empty() {
            return &mut self.owned;
        }
        self.lent
    }

    /// The window, and any bytes after it.
    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        #[cfg(feature = "alloc")]
        if !self.owned.is_empty() {
            return &self.owned[..self.length];
        }
        &self.lent[..self.length]
    }

    #[inline(always)]
    pub fn window(&self) -> &[u8] {
        &self.bytes()[..self.valid]
    }

    /// The next item of `lexer`, which `run` asks for in one window. No input comes after `chunk` if it `is_last`.
    #[inline(always)]
    pub fn next_item<L, R: RuleSet, T>(
        &mut self,
        (lexer, chunk, is_last): (&mut L, &mut &[u8], bool),
        scanner_of: impl Fn(&mut L) -> &mut Scanner<R>,
        run: impl Fn(&mut L, &[u8], Following) -> Option<T>,
    ) -> Option<T> {
        let whole = *chunk;
        loop {
            let following = self.take_from(chunk, scanner_of(lexer), is_last);
            let (item, scanner) = (run(lexer, self.window(), following), scanner_of(lexer));
            let wants_input = scanner.longest.is_paused || following == Following::NotUtf8;
            if item.is_some() || scanner.pending.is_terminated || !wants_input {
                *chunk = &whole[self.give_back(scanner, whole.len() - chunk.len())..];
                return item;
            } else if following == Following::NotUtf8 {
                let valid = self.valid;
                (self.buffer()[valid], self.valid) = (SUBSTITUTE, valid + 1);
                scanner.pass_invalid(self.window());
            } else if chunk.is_empty() {
                return None;
            } else if !self.make_room(scanner, 1) {
                self.overflow(scanner);
            }
        }
    }

    /// Copies bytes from the front of `chunk`, and says what follows the window then.
    #[inline(always)]
    fn take_from<R: RuleSet>(&mut self, chunk: &mut &[u8], scanner: &Scanner<R>, is_last: bool) -> Following {
        let (length, valid) = (self.length, self.valid);
        let wanted = if scanner.longest.is_paused { STEP } else { (scanner.bounds.at + STEP).saturating_sub(length) };
        let buffer = self.buffer();
        let (taken, rest) = chunk.split_at(wanted.min(chunk.len()).min(buffer.len() - length));
        buffer[length..length + taken.len()].copy_from_slice(taken);
        let unchecked = &buffer[valid..length + taken.len()];
        let checked = if unchecked.is_ascii() { unchecked } else { R::Text::valid_prefix(unchecked).as_ref() }.len();
        let following = match &unchecked[checked..] {
            [] if is_last => Following::End,
            [] => Following::More,
            bytes if is_last || str::from_utf8(bytes).is_err_and(|fault| fault.error_len().is_some()) => {
                Following::NotUtf8
            }
            _ => Following::More,
        };
        (*chunk, self.length, self.valid) = (rest, length + taken.len(), valid + checked);
        following
    }

    /// Drops those of the last `taken` bytes that the scanner does not rely on, and returns how many are left.
    #[inline(always)]
    fn give_back<R: RuleSet>(&mut self, scanner: &Scanner<R>, taken: usize) -> usize {
        let needed = scanner.bounds.at.max(scanner.token().end);
        #[cfg(not(omit = "yylineno"))]
        let needed = needed.max(scanner.lines.counted_to());
        let has_read_ahead = scanner.longest.is_paused || !scanner.longest.known.is_empty();
        let returned = if has_read_ahead { 0 } else { taken.min(self.length - needed) };
        self.valid = R::Text::boundary_up_to(self.window(), self.length - returned);
        self.length -= returned;
        taken - returned
    }

    /// Tries to have room for `count` more bytes, and says whether there is.
    fn make_room<R: RuleSet>(&mut self, scanner: &mut Scanner<R>, count: usize) -> bool {
        if self.length + count > self.buffer().len() {
            let (dropped, length) = (scanner.discard(self.window()), self.length);
            self.buffer().copy_within(dropped..length, 0);
            (self.length, self.valid) = (length - dropped, self.valid - dropped);
        }
        #[cfg(feature = "alloc")]
        if self.length + count > self.owned.len() && !self.owned.is_empty() {
            self.owned.resize(self.length + self.length / 2 + count, 0);
        }
        self.length + count <= self.buffer().len()
    }

    /// Gives up a token that fills the buffer. If even that frees nothing, the scan cannot go on.
    #[cold]
    fn overflow<R: RuleSet>(&mut self, scanner: &mut Scanner<R>) {
        scanner.abandon_token(self.window());
        scanner.pending.is_terminated = scanner.bounds.at == scanner.bounds.start;
    }

    /// Makes `character` the next to be scanned.
    pub fn put_back<R: RuleSet>(&mut self, scanner: &mut Scanner<R>, character: char) {
        let (width, mut bytes) = (R::Text::width(character), [character as u8; 4]);
        (scanner.bounds.start, scanner.longest) = (scanner.bounds.start.min(scanner.bounds.at), Default::default());
        let kept = scanner.token().len().min(scanner.bounds.at - scanner.bounds.start);
        let has_room = self.make_room(scanner, width);
        scanner.request().token_end = Some(scanner.bounds.start + kept);
        if !has_room {
            return scanner.fail(self.window(), scanner.token(), LexErrorKind::Unput);
        } else if width > 1 {
            character.encode_utf8(&mut bytes);
        }
        scanner.note_insertion(self.window(), character);
        let (at, length) = (scanner.bounds.at, self.length);
        self.buffer().copy_within(at..length, at + width);
        self.buffer()[at..at + width].copy_from_slice(&bytes[..width]);
        (self.length, self.valid) = (length + width, self.valid + width);
    }
}
