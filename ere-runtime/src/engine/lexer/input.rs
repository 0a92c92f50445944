//! Where a lexer's text comes from.

use core::ops::{Deref, Range};

/// A kind of text: `str`, or `[u8]` where each byte is a character.
pub trait Text {
    /// One character.
    type Char: Copy;
    /// What stands for a byte that is no character.
    const REPLACEMENT: Self::Char;

    /// The bytes.
    fn bytes(&self) -> &[u8];
    /// A part, whose ends lie between characters.
    fn slice(&self, range: Range<usize>) -> &Self;
    /// Whether `at` lies between characters, or at an end.
    fn is_boundary(&self, at: usize) -> bool;
    /// The character at `at`, and its length.
    fn char_at(&self, at: usize) -> Option<(Self::Char, usize)>;
    /// The bytes of a character.
    fn encode(character: Self::Char, buffer: &mut [u8; 4]) -> &[u8];
    /// How many characters begin in `bytes`.
    fn count(bytes: &[u8]) -> usize;
    /// The whole characters that `bytes` starts with, and whether what follows them can never be one.
    fn whole_characters(bytes: &[u8]) -> (&Self, bool);
}

impl Text for str {
    type Char = char;
    const REPLACEMENT: char = char::REPLACEMENT_CHARACTER;

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> &str {
        // With no way to panic, a slice that the caller never looks at costs nothing.
        self.get(range).unwrap_or("")
    }

    #[inline]
    fn is_boundary(&self, at: usize) -> bool {
        self.is_char_boundary(at)
    }

    #[inline]
    fn char_at(&self, at: usize) -> Option<(char, usize)> {
        self[at..].chars().next().map(|character| (character, character.len_utf8()))
    }

    #[inline]
    fn encode(character: char, buffer: &mut [u8; 4]) -> &[u8] {
        character.encode_utf8(buffer).as_bytes()
    }

    #[inline]
    fn count(bytes: &[u8]) -> usize {
        count_bytes(bytes, |byte| byte & 0xC0 != 0x80)
    }

    #[inline]
    fn whole_characters(bytes: &[u8]) -> (&str, bool) {
        core::str::from_utf8(bytes).map(|text| (text, false)).unwrap_or_else(|fault| {
            (core::str::from_utf8(&bytes[..fault.valid_up_to()]).unwrap_or(""), fault.error_len().is_some())
        })
    }
}

impl Text for [u8] {
    type Char = u8;
    const REPLACEMENT: u8 = 0x1A;

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> &[u8] {
        self.get(range).unwrap_or(&[])
    }

    #[inline]
    fn is_boundary(&self, at: usize) -> bool {
        at <= self.len()
    }

    #[inline]
    fn char_at(&self, at: usize) -> Option<(u8, usize)> {
        self.get(at).map(|&byte| (byte, 1))
    }

    #[inline]
    fn encode(character: u8, buffer: &mut [u8; 4]) -> &[u8] {
        buffer[0] = character;
        &buffer[..1]
    }

    #[inline]
    fn count(bytes: &[u8]) -> usize {
        bytes.len()
    }

    #[inline]
    fn whole_characters(bytes: &[u8]) -> (&[u8], bool) {
        (bytes, false)
    }
}

/// How many of `bytes` are `wanted`. Sums that fit a byte compile to vector code.
#[inline]
pub fn count_bytes(bytes: &[u8], wanted: impl Fn(u8) -> bool) -> usize {
    bytes.chunks(128).map(|chunk| chunk.iter().fold(0, |sum: u8, &byte| sum + wanted(byte) as u8) as usize).sum()
}

/// What came of asking for more text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filled {
    /// The window has grown.
    More,
    /// The input has ended.
    End,
    /// The next byte is not UTF-8.
    Invalid,
    /// The read failed.
    Failed,
}

/// A *window* of whole characters onto the input. The defaults are those of a borrowed text.
pub trait Input {
    /// The kind of text.
    type Text: Text + ?Sized;
    /// Keeps a window readable while the input moves on.
    type Held: Deref<Target = Self::Text>;

    /// Whether the window is all of the input.
    #[inline(always)]
    fn is_whole(&self) -> bool {
        true
    }

    /// Whether the generated code scans it. The table scans any other, so that the usual one pays nothing for it.
    #[inline(always)]
    fn is_usual(&self) -> bool {
        true
    }

    /// The window.
    fn window(&self) -> &Self::Text;

    /// The window as it is now.
    fn hold(&self) -> Self::Held;

    /// Adds to the end of the window.
    fn fill(&mut self) -> Filled {
        Filled::End
    }

    /// The same for an action, which cannot hand a pause on to the caller.
    fn fill_patiently(&mut self) -> Filled {
        self.fill()
    }

    /// After [`Filled::Invalid`], adds a one-byte character to stand for the bad byte.
    fn pass_invalid(&mut self) {}

    /// Drops the start of the window.
    fn discard(&mut self, _length: usize) {}

    /// Puts a character into the window at `at`, if that is possible.
    fn insert(&mut self, _at: usize, _character: <Self::Text as Text>::Char) -> bool {
        false
    }
}

impl<'a, T: Text + ?Sized> Input for &'a T {
    type Text = T;
    type Held = &'a T;

    #[inline(always)]
    fn window(&self) -> &T {
        self
    }

    #[inline(always)]
    fn hold(&self) -> &'a T {
        self
    }
}
